import { joinProcesses } from '../../analysis/processes.js';
import { groupBy } from '../../result/group.js';
import type { Environment, Point } from '../../result/result.js';
import type { SweepRun } from '../sweep/sweep.js';
import { Baton } from '../workers/baton.js';
import type { Overrides } from '../workers/protocol.js';
import type { BenchPoint } from './catalogue.js';
import { persevere } from './persevere.js';

/** How points are spread over processes. */
export interface Layout {
  /** Whether each case gets a process of its own. */
  isolate: boolean;
  /** In how many fresh processes each point is measured. */
  processes: number;
  /** Whether definitions of the same name in different files are measured side by side, to be compared. */
  paired?: boolean;
  overrides: Overrides;
  folder: string;
}

/** The most isolated workers alive at once. */
const MOST_LANES = 12;

/** The most points in one worker's job, so that starting over after a crash stays cheap. */
const MOST_POINTS_A_JOB = 20_000;

/** A point is finished only when its last process is, so repeats go through the grid in parts that take about this long. */
const PART_MS = 8000;

/** The first part has this many measurements, which fit in that time even if each runs to the default cap. */
const FIRST_PART_MEASUREMENTS = 8;

/** A comparison's points are brief, and starting processes would be much of its time. */
const FIRST_PAIRED_POINTS = 64;

/** Measures the combinations of one benchmark in one runtime. */
export async function measureCombinations(combinations: BenchPoint[][], layout: Layout, run: SweepRun): Promise<void> {
  const firstPoints = layout.paired ? FIRST_PAIRED_POINTS : FIRST_PART_MEASUREMENTS / layout.processes;
  let partPoints = layout.processes > 1 ? firstPoints : MOST_POINTS_A_JOB;
  for (let next = 0; next < combinations.length && !run.signal.aborted; ) {
    const part = combinations.slice(next, next + Math.ceil(partPoints / combinations[next].length));
    const startMs = performance.now();
    await measurePart(part, layout, run);
    next += part.length;
    if (layout.processes === 1) continue;
    partPoints = Math.min(
      (part.flat().length * PART_MS) / (performance.now() - startMs),
      4 * partPoints,
      MOST_POINTS_A_JOB,
    );
  }
}

async function measurePart(part: BenchPoint[][], layout: Layout, run: SweepRun): Promise<void> {
  const { isolate, processes, folder, overrides } = layout;
  const planned = new Map(part.flat().map((point) => [point.index, point]));
  const measured = new Map<number, Point[]>();
  let partial = 0;
  let firstEnvironment: Environment;

  for (let pass = 0; pass < processes; pass++) {
    const left = part
      .map((cases) => cases.filter((point) => planned.has(point.index)))
      .filter((cases) => cases.length > 0);
    if (left.length === 0) return;
    const lanes = isolate
      ? groupBy(left.flat(), (point) => point.case).map((lane) => lane.map((point) => [point]))
      : [left];
    // Memory does not vary from one process to the next as time does, so the first one's figures serve.
    const flags = pass > 0 ? { ...overrides.flags, memory: false } : overrides.flags;
    for (let first = 0; first < lanes.length; first += MOST_LANES) {
      const baton = new Baton();
      const failure = new AbortController();
      const signal = AbortSignal.any([run.signal, failure.signal]);
      const underway: number[] = [];
      const work = lanes.slice(first, first + MOST_LANES).map((lane, i) =>
        persevere(lane, {
          folder,
          baton,
          signal,
          log: run.log,
          sharers: Math.min(lanes.length - first, MOST_LANES),
          overrides: { ...overrides, flags, defaults: { ...overrides.defaults, seed: run.seed } },
          onTurn(points, environment, inLane) {
            if (pass === 0) firstEnvironment = environment;
            for (const point of points) record(point);
            underway[i] = inLane;
            run.idle(underway.reduce((sum, work) => sum + work, partial) / processes);
          },
        }).catch((error) => failure.abort(error)),
      );
      await Promise.all(work);
      failure.signal.throwIfAborted();
    }
  }

  function record(point: Point): void {
    const index = point.index as number;
    const all = [...(measured.get(index) ?? []), point];
    measured.set(index, all);
    partial++;
    if (all.length < processes && point.status === 'ok') return;
    const { runs, precision } = (planned.get(index) as BenchPoint).entry.listing.settings;
    partial -= all.length;
    planned.delete(index);
    measured.delete(index);
    run.report(joinProcesses(all, runs ? undefined : precision), firstEnvironment);
  }
}
