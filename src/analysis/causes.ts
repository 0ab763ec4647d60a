// Names the functions that account for a change, from the profiles of its two sides.
import type { CodePlace, Point, Profile, Result } from '../result/result.js';
import { matchFunctions } from './match-functions.js';
import { type Match, timeOf } from './match-points.js';
import type { AllocationCause, Cause, ComparisonRow } from './types.js';

/** A function is named for this share of the change, at least. */
const LEAST_SHARE = 0.05;
const MOST_CAUSES = 10;

/** Among a hundred functions that did not change, sampling moves hardly one by this many standard errors. */
const STANDARD_ERRORS = 3;

/** A function with what it costs, and the variance that sampling gives that. */
type Costed = CodePlace & { cost: number; variance: number };

/** The functions that moved the way of the whole, by more than chance, the largest first. */
function largestChanges(befores: Costed[], afters: Costed[], whole: number): [CodePlace, change: number][] {
  return matchFunctions(befores, afters, ({ cost }) => cost)
    .flatMap(({ before, after }): [CodePlace, number][] => {
      const { name, file, line } = (after ?? before) as Costed;
      const change = (after?.cost ?? 0) - (before?.cost ?? 0);
      const noise = STANDARD_ERRORS * Math.sqrt((before?.variance ?? 0) + (after?.variance ?? 0));
      return change / whole >= LEAST_SHARE && Math.abs(change) > noise ? [[{ name, file, line }, change]] : [];
    })
    .sort((a, b) => Math.abs(b[1]) - Math.abs(a[1]))
    .slice(0, MOST_CAUSES);
}

/** A profile's shares of `callNs`, which for sides that were measured in turns is not the point's own estimate. */
function timesOf(point: Point, { functions, samples = Number.POSITIVE_INFINITY }: Profile, callNs: number): Costed[] {
  return functions.map((fn) => {
    const share = Math.min(fn.selfNs / (timeOf(point)?.estimate ?? callNs), 1);
    return { ...fn, cost: share * callNs, variance: (share * (1 - share) * callNs ** 2) / samples };
  });
}

/** What a row gains where both sides have profiles, for whichever of its time and its allocation changed. */
export function causesOf(
  {
    verdict,
    baselineNs,
    currentNs,
    allocated,
  }: Pick<ComparisonRow, 'verdict' | 'baselineNs' | 'currentNs' | 'allocated'>,
  before?: Point,
  after?: Point,
): Pick<ComparisonRow, 'causes' | 'allocationCauses'> {
  if (!before?.profile || !after?.profile) return {};
  const found: Pick<ComparisonRow, 'causes' | 'allocationCauses'> = {};
  if ((verdict === 'slower' || verdict === 'faster') && baselineNs && currentNs) {
    const [befores, afters] = [timesOf(before, before.profile, baselineNs), timesOf(after, after.profile, currentNs)];
    found.causes = largestChanges(befores, afters, currentNs - baselineNs).map(
      ([place, changeNs]): Cause => ({ ...place, changeNs }),
    );
  }
  const [old, now] = [before.profile, after.profile].map(({ allocations }) =>
    allocations?.map((site) => ({ ...site, cost: site.bytes, variance: 0 })),
  );
  if (allocated && old && now) {
    found.allocationCauses = largestChanges(old, now, allocated.current - allocated.baseline).map(
      ([place, changeBytes]): AllocationCause => ({ ...place, changeBytes }),
    );
  }
  return found;
}

/** Why changed points have no causes, although profiles were asked for. */
export function profileWarnings(results: [Result, Result], matches: Match[], rows: ComparisonRow[]): string[] {
  const reasons = matches.flatMap(({ before, after }, i) => {
    if (rows[i].verdict !== 'slower' && rows[i].verdict !== 'faster') return [];
    if (!before?.profile !== !after?.profile && before?.profile !== null && after?.profile !== null) {
      return ['Only one side was profiled.'];
    }
    return [before, after].flatMap((point, side) => {
      if (point?.profile !== null) return [];
      const own = point.warnings.find(({ code }) => code === 'unprofiled')?.message;
      return (
        own ??
        `It has no profile: ${results[side].environments[point.environment].missing.profile ?? 'none was taken'}.`
      );
    });
  });
  return [...new Set(reasons)].slice(0, MOST_CAUSES).map((reason) => `A change is left without its causes. ${reason}`);
}
