// Points that are measured once a sweep is over: at sizes of their own, or for a second time.
import { groupBy } from '../../result/group.js';
import { paramsKey } from '../../result/params.js';
import type { Environment, Params, Point } from '../../result/result.js';
import { recognized } from '../foreign/prepare/recognize.js';
import type { SweepRun } from '../sweep/sweep.js';
import { BenchmarkRun } from './benchmark-run.js';
import { type BenchPoint, type BenchSelection, type Entry, pointsOf } from './catalogue.js';
import { listFile } from './list-file.js';
import { measureInParts } from './parts.js';
import { type Layout, strategyOf } from './strategy.js';

/** Some points of one definition, and the options under which a worker finds them. */
export interface Further {
  points: BenchPoint[];
  options: BenchSelection & Layout;
}

/** A definition's points at some combinations, which differ in one parameter and need not be among its own. */
export async function listAt(
  entry: Entry,
  parameter: string,
  combinations: Params[],
  selection: Further['options'],
): Promise<Further> {
  const texts = combinations.map((params) => String(params[parameter]));
  const options: Further['options'] = {
    ...selection,
    overrides: { ...selection.overrides, axes: [...selection.overrides.axes, [parameter, { texts }]] },
  };
  const file = options.files[entry.file];
  const known = entry.isForeign ? recognized(file) : undefined;
  const { listings } = await listFile(
    file,
    { ...options, runtime: entry.runtime, filters: [], combinationsBefore: 0 },
    known,
  );
  const wanted = combinations.map(paramsKey);
  const points = pointsOf([{ ...entry, listing: listings[entry.definition] }]);
  return { points: points.filter((point) => wanted.includes(paramsKey(point.params))), options };
}

/** Measures points in turns, and returns what was found in place of reporting it. After an abort, that is nothing. */
export async function measureAside({ points, options }: Further, run: SweepRun): Promise<[Point, Environment][]> {
  const measured: [Point, Environment][] = [];
  const combinations = groupBy(points, (point) => point.combination);
  const held: SweepRun = { ...run, report: (...both) => measured.push(both), idle() {} };
  const workplace = { ...options, log: run.log, signal: run.signal };
  await measureInParts(combinations, new BenchmarkRun(combinations, strategyOf(points[0], options), workplace, held));
  return measured.length < points.length ? [] : measured;
}
