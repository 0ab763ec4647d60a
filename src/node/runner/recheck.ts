// A step between two times may be the machine's, or a process' luck. So before a cliff is reported, the points on either
// side of it are measured again, in turns and in fresh processes.
import { isTrusted } from '../../analysis/evidence.js';
import { ratioOf } from '../../analysis/ratio.js';
import { type CliffEdges, uncheckedCliffs } from '../../analysis/unchecked-cliffs.js';
import { BLOCK_POINTS } from '../../measure/schedule/block.js';
import { plural } from '../../report/text/phrases.js';
import { groupBy } from '../../result/group.js';
import { paramsKey } from '../../result/params.js';
import type { Point, Recheck, Result } from '../../result/result.js';
import type { SweepRun } from '../sweep/sweep.js';
import type { BenchPoint } from './catalogue.js';
import { type Further, listAt, measureAside } from './further-points.js';
import { isolationTopic } from './wording.js';

const keyOf = (point: Pick<Point, 'case' | 'params'>): string => JSON.stringify([point.case, paramsKey(point.params)]);

function recheckFrom({ parameter, below, above }: CliffEdges, again: Map<string, Point>): Recheck {
  const [low, high] = [below, above]
    .map((point) => again.get(keyOf(point)))
    .map((point) => (point && isTrusted(point) ? point.wall : null));
  const { estimate = null, interval = null } = low && high ? ratioOf(high, low) : {};
  return { parameter, against: below.params[parameter] as number, ratio: estimate, interval };
}

/** Measures the cliffs of a sweep again, and reports the points above them anew, with what that found. */
export async function recheckCliffs(
  declared: BenchPoint[],
  options: Further['options'],
  run: SweepRun,
  soFar: () => Result,
): Promise<void> {
  const planned = new Map(declared.map((point) => [point.index, point]));
  const entryOf = ({ index, refined }: Point) => (planned.get(refined?.after ?? (index as number)) as BenchPoint).entry;
  const result = soFar();
  // A definition's callbacks expect each point once.
  const cliffs = uncheckedCliffs(result).filter(({ above }) => !entryOf(above).listing.hasCallbacks);
  if (cliffs.length > 0) run.log(`Measuring ${plural(cliffs.length, 'cliff')} again.\n`);

  /** The points of some cliffs of one definition. An added size needs a listing of its own, and so comes alone. */
  async function pointsAt(some: CliffEdges[]): Promise<Further> {
    const [{ parameter, below, above }] = some;
    const entry = entryOf(above);
    const edges = some.flatMap((cliff) => [cliff.below, cliff.above]);
    const listed = edges.some(({ refined }) => refined)
      ? await listAt(entry, parameter, [below.params, above.params], options)
      : { points: declared.filter((point) => point.entry === entry), options };
    const needsRivals = result.environments.some(({ notes }) => notes?.[isolationTopic(above.benchmark)]);
    const placeOf = (point: Pick<Point, 'case' | 'params'>): string =>
      needsRivals ? paramsKey(point.params) : keyOf(point);
    const wanted = new Set(edges.map(placeOf));
    const points = listed.points.filter((point) => wanted.has(placeOf(point)));
    return { ...listed, points: points.map((point) => ({ ...point, settings: { ...point.settings, memory: false } })) };
  }

  const batches = groupBy(cliffs, (cliff) =>
    cliff.below.refined || cliff.above.refined ? cliff : entryOf(cliff.above),
  )
    // As many as can take turns.
    .flatMap((own) => groupBy(own, (cliff) => Math.floor((2 * own.indexOf(cliff)) / BLOCK_POINTS)));
  const found = new Map<Point, Recheck[]>();
  for (const some of batches) {
    const further = await pointsAt(some);
    const measured = further.points.length > 0 ? await measureAside(further, { ...run, agreement: { keep() {} } }) : [];
    if (run.signal.aborted) return;
    const again = new Map(measured.map(([point]) => [keyOf(point), point]));
    for (const cliff of some) {
      const { above } = cliff;
      const rechecks = [...(found.get(above) ?? above.rechecks ?? []), recheckFrom(cliff, again)];
      found.set(above, rechecks);
      run.report({ ...above, rechecks }, result.environments[above.environment]);
    }
  }
}
