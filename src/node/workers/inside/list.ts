import { checkPointCount, type Plan, wantedCases } from '../../../measure/define/plan.js';
import { sourceOf } from '../../../space/range.js';
import { type Shard, shardCombinations } from '../../../space/shard.js';
import type { Listing } from '../protocol.js';
import { matchesGrid, matchesParams } from './filter.js';

/** Describes definitions and lists a shard's combinations. `combinationsBefore` counts those of earlier files. */
export function listPlans(
  plans: Plan[],
  filters: string[],
  shard: Shard = { index: 1, count: 1 },
  combinationsBefore = 0,
  plainNames: string[] = [],
): Listing[] {
  let dealt = combinationsBefore;
  return plans.map((plan, place) => {
    const { name, grid, runs, warmup, precision, maxTimeMs, agree, cpu, memory, interleave, latency, baseline, rank } =
      plan;
    const { seed, onPoint, onProgress, signal } = plan.definition;
    const timeoutMs = Math.min(plan.timeoutMs, Number.MAX_SAFE_INTEGER);
    const plainName = plainNames[place] ?? name;
    const cases = plan.cases.map((one) => one.name);
    const matches = (text: string): boolean => filters.length === 0 || filters.some((filter) => text.includes(filter));
    const named = cases.flatMap((caseName, i) => ([name, plainName, caseName].some(matches) ? [i] : []));
    const byValue = named.length < cases.length && filters.some((filter) => matchesGrid(filter, grid));
    const chosen = byValue ? [...cases.keys()] : named;
    checkPointCount(Math.ceil(grid.length / shard.count) * chosen.length);
    const share = chosen.length > 0 ? [...shardCombinations(grid, shard, dealt)] : [];
    dealt += grid.length;
    return {
      name,
      plainName,
      cases,
      chosen,
      valueFilters: byValue ? filters : undefined,
      axes: grid.axes.map(([axisName, axis]) => [axisName, sourceOf(axis) ?? axis]),
      settings: {
        runs,
        warmup,
        precision,
        maxTimeMs,
        timeoutMs,
        agree,
        cpu,
        memory,
        interleave,
        latency,
        baseline,
        rank,
        seed,
        mode: plan.mode,
      },
      firstCalls: plan.mode === 'first-call' ? plan.definition.runs : undefined,
      hasCallbacks: !!(onPoint || onProgress || signal),
      size: grid.length,
      combinations: share.flatMap((index): Listing['combinations'] => {
        const params = grid.at(index);
        const isPicked = byValue && filters.some((filter) => matchesParams(filter, params));
        const wanted = wantedCases(plan, index).filter((i) => isPicked || named.includes(i));
        return wanted.length > 0 ? [[index, params, wanted]] : [];
      }),
    };
  });
}
