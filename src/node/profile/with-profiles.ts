import type { Point, Result } from '../../result/result.js';
import type { Outcome } from './point-profile.js';

/** The code of the warning that says why one point has no profile. */
export const UNPROFILED = 'unprofiled';

const NO_HEAP_PROFILER = 'the runtime has no sampling profiler for allocation';

/** A result with what a profile pass found of its points, and the reason for whatever it could not. */
export function withProfiles(result: Result, outcomes: Map<number, Outcome>): Result {
  const environments = result.environments.map((environment) => ({
    ...environment,
    missing: { ...environment.missing },
  }));
  const points = result.points.map((point): Point => {
    const outcome = outcomes.get(point.index as number);
    if (!outcome) return point;
    const { missing } = environments[point.environment];
    const warnings = point.warnings.filter(({ code }) => code !== UNPROFILED);
    if ('unsupported' in outcome) missing.profile = outcome.unsupported;
    else if ('failure' in outcome)
      warnings.push({ code: UNPROFILED, message: `It has no profile: ${outcome.failure}.` });
    else if (outcome.profile.allocations === null) missing.allocations = NO_HEAP_PROFILER;
    return { ...point, warnings, profile: 'profile' in outcome ? outcome.profile : null };
  });
  return { ...result, environments, points };
}
