// `sweepbench/vitest`: the engine behind Vitest 5's benchmarks, with `benchmark: { provider: 'sweepbench/vitest' }`.
import { benchmark } from '../measure/benchmark.js';
import type { Point, Wall } from '../result/result.js';
import { benchResultOf } from './bench-result.js';
import { definitionOf } from './definition.js';
import type { Provider } from './types.js';

/** With the user's own stack, so that Vitest shows their line. */
function failureOf({ case: name, error }: Point): Error {
  if (!error) return new Error(`"${name}" is too quick for the clock: give it more work, or more iterations`);
  const failure = new Error(`"${name}" failed in ${error.phase}: ${error.message}`);
  return Object.assign(failure, error.stack && { stack: error.stack });
}

const isTimed = (point: Point): point is Point & { wall: Wall } => !!point.wall?.estimate;

const provider: Provider = {
  async run(group) {
    const definition = definitionOf(group);
    if (group.options?.concurrency === 'bench')
      console.warn('concurrency is not used: benchmarks take turns, so that none slows another');
    if (group.options?.iterations !== undefined && !definition.runs && !definition.concurrency)
      console.warn('iterations is not used: sweepbench measures until it is precise. For an exact count, add time: 0');
    const { points, environments } = await benchmark(definition);
    definition.signal?.throwIfAborted();
    const failures = points.filter((point) => !isTimed(point)).map(failureOf);
    if (failures.length > 1) throw new AggregateError(failures, `${failures.length} benchmarks failed`);
    if (failures.length > 0) throw failures[0];
    for (const point of points) {
      // Vitest's table has the margin already.
      const warnings = point.warnings.filter(({ code }) => code !== 'imprecise');
      for (const { message } of warnings) console.warn(`${point.case}: ${message}`);
    }
    return points.filter(isTimed).map((point) => {
      const own = group.registrations.find(({ name }) => name === point.case)?.fnOpts;
      const retainSamples = own?.retainSamples ?? group.options?.retainSamples ?? group.config.retainSamples;
      return benchResultOf(point, environments[0], !!retainSamples);
    });
  },
};

export default provider;
