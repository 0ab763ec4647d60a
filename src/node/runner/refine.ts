// `--refine`: measures further sizes around a sweep's crossovers and cliffs.
import { type Addition, nextAdditions } from '../../analysis/refinement.js';
import { printable } from '../../report/text/printable.js';
import { describeParams } from '../../result/params.js';
import type { Params, Point, Result } from '../../result/result.js';
import type { SweepRun } from '../sweep/sweep.js';
import type { BenchPoint, BenchSelection } from './catalogue.js';
import { listAt, measureAside } from './further-points.js';
import type { Layout } from './strategy.js';

const paramsOf = ({ slice, size, below }: Addition): Params => ({ ...below[0].params, [slice.parameter]: size });

/** Adds sizes, a few at a time, until there is nothing left to pin. `soFar` gives the result with all that was added. */
export async function refine(
  declared: BenchPoint[],
  options: BenchSelection & Layout,
  run: SweepRun,
  soFar: () => Result,
): Promise<void> {
  const planned = new Map(declared.map((point) => [point.index, point]));
  // A size that `where` leaves out adds no point, and would be asked for again and again.
  const tried = new Set<string>();
  const isNew = (addition: Addition): boolean => {
    const key = JSON.stringify([addition.slice, addition.size]);
    return !tried.has(key) && !!tried.add(key);
  };
  for (let due = nextAdditions(soFar()).filter(isNew); due.length > 0; due = nextAdditions(soFar()).filter(isNew)) {
    for (const addition of due) {
      if (run.signal.aborted) return;
      const firstIndex = soFar().points.reduce((most, { index = 0 }) => Math.max(most, index), 0) + 1;
      await measureAddition(
        addition,
        planned.get(addition.below[0].index as number) as BenchPoint,
        firstIndex,
        options,
        run,
      );
    }
  }
}

/**
 * The machine may have changed speed since the sweep, which would look like a cliff. So the declared size below is
 * measured again, in turns with the added one, and each added point keeps how far that time has moved.
 */
async function measureAddition(
  addition: Addition,
  neighbour: BenchPoint,
  firstIndex: number,
  selection: BenchSelection & Layout,
  run: SweepRun,
): Promise<void> {
  const { slice, size, below } = addition;
  const { parameter } = slice;
  const listed = await listAt(neighbour.entry, parameter, [below[0].params, paramsOf(addition)], selection);
  const worked = (some: Point[], name: string): boolean =>
    some.some((point) => point.case === name && point.status === 'ok');
  const points = listed.points
    .filter((point) => worked(below, point.case) && worked(addition.above, point.case))
    .map((point) => ({ ...point, benchmark: slice.benchmark, index: point.index + firstIndex }));
  const isAdded = (point: Pick<Point, 'params'>): boolean => point.params[parameter] === size;
  if (!points.some(isAdded)) return;
  run.log(`${printable(`Refining ${slice.benchmark}: ${describeParams(paramsOf(addition))}`)}\n`);

  const measured = await measureAside({ ...listed, points }, run);
  const again = measured.map(([point]) => point).filter((point) => !isAdded(point));
  const after = Math.max(...below.map(({ index = 0 }) => index));
  for (const [point, environment] of measured.filter(([one]) => isAdded(one))) {
    const [now, then] = [again, below].map((some) => some.find((one) => one.case === point.case)?.wall?.estimate);
    run.report({ ...point, refined: { parameter, after, drift: now && then ? now / then : null } }, environment);
  }
}
