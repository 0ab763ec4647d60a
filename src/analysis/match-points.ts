import { groupBy } from '../result/group.js';
import { paramsKey } from '../result/params.js';
import type { Point, Result, Wall } from '../result/result.js';

/** One point in two results. At least one of them has it. */
export interface Match {
  runtime: string;
  before?: Point;
  after?: Point;
}

/** A point's wall time, where it has one that a ratio can be made of. */
export function timeOf(point?: Point): Wall | null {
  return point?.status === 'ok' && point.wall && point.wall.estimate > 0 ? point.wall : null;
}

interface Entry {
  point: Point;
  /** 0 for the current result, and 1 for the baseline. */
  side: number;
  runtime: string;
}

/** What a saved result may call another tool's group that is now called after its folder or its function. */
const AFTER_ENTRY_FILE = /^(?:index|main|mod)(?: #\d+)?(?: \(.*\))?$/;

/** The path that tells a benchmark from its namesakes in other files. It depends on which files ran, and from where. */
const FILE_SUFFIX = / \(((?:[^()]|\([^()]*\))*\.[cm]?[jt]sx?)\)$/i;

/** Whether two points may be of one file: their paths end alike, as far as they have any. */
function mayShareFile(pair: Entry[]): boolean {
  const [a, b] = pair.map(({ point }) =>
    `/${FILE_SUFFIX.exec(point.benchmark)?.[1] ?? ''}`.replace(/^\/(\.\.?\/)*$|\/\.\.?(?=\/)/g, ''),
  );
  return a.endsWith(b) || b.endsWith(a);
}

/** Joins points that are left over on the two sides and have one key, in order, where there are as many. */
function joinLeftOver(
  groups: Entry[][],
  keyOf: (entry: Entry) => string,
  mayJoin: (entry: Entry) => boolean,
  isPair = (_pair: Entry[]) => true,
): Entry[][] {
  const isOneSided = (group: Entry[]): boolean => group.every(({ side }) => side === group[0].side);
  const leftOver = groups.filter(isOneSided).flat().filter(mayJoin);
  const pairs = groupBy(leftOver, keyOf).flatMap((alike) => {
    const [afters, befores] = [0, 1].map((side) => alike.filter((entry) => entry.side === side));
    return afters.length === befores.length ? afters.map((after, i) => [after, befores[i]]).filter(isPair) : [];
  });
  const joined = new Map(pairs.flatMap((pair) => pair.map((entry, i) => [entry, i ? [] : [pair]] as const)));
  return groups.flatMap((group) =>
    joined.has(group[0]) ? group.flatMap((entry) => joined.get(entry) ?? [[entry]]) : [group],
  );
}

/** Pairs the points of two results by benchmark, case and parameters, in the current result's order. */
export function matchPoints(baseline: Result, current: Result): Match[] {
  // Two results of one runtime each are compared even where the runtimes differ.
  const byRuntime = [baseline, current].some(
    ({ environments }) => new Set(environments.map(({ runtime }) => runtime)).size > 1,
  );
  const entries = [current, baseline].flatMap((result, side) =>
    result.points.map((point) => ({ point, side, runtime: result.environments[point.environment].runtime })),
  );
  const keyOf = ({ point, runtime }: Entry, benchmark = point.benchmark): string =>
    JSON.stringify([benchmark, point.case, paramsKey(point.params), byRuntime && runtime]);
  const byName = joinLeftOver(
    groupBy(entries, (entry) => keyOf(entry)),
    (entry) => keyOf(entry, entry.point.benchmark.replace(FILE_SUFFIX, '')),
    () => true,
    mayShareFile,
  );
  // Other tools' points keep no outputs.
  const groups = joinLeftOver(
    byName,
    (entry) => keyOf(entry, ''),
    ({ side, point }) => point.outputs.length === 0 && (side === 0 || AFTER_ENTRY_FILE.test(point.benchmark)),
  );
  // Each run of `--refine` adds sizes of its own, which were neither added to the benchmark nor removed from it.
  const compared = groups.filter((group) => group.length > 1 || !group[0].point.refined);
  return compared.flatMap((group) => {
    const [afters, befores] = [0, 1].map((side) => group.filter((entry) => entry.side === side));
    return Array.from({ length: Math.max(afters.length, befores.length) }, (_, i) => ({
      runtime: group[0].runtime,
      before: befores[i]?.point,
      after: afters[i]?.point,
    }));
  });
}
