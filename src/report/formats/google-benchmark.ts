import type { Result } from '../../result/result.js';
import { claimName } from '../text/keys.js';
import { namePoints } from '../text/point-names.js';
import { isTimed, type TimedPoint } from '../text/rank.js';
import { describeEnvironments } from '../text/series.js';

/** Keys that Google's tools give a meaning, which a metric of the same name must not replace. */
const RESERVED =
  'name run_name run_type family_index per_family_instance_index repetitions repetition_index threads iterations ' +
  'real_time cpu_time time_unit label aggregate_name aggregate_unit error_occurred error_message skipped';

function countersOf({ memory, metrics }: TimedPoint): Record<string, number> {
  const bytes = (['allocated', 'peak', 'retained'] as const).flatMap((key): [string, number][] => {
    const value = memory?.[key];
    return typeof value === 'number' ? [[`${key}_bytes`, value]] : [];
  });
  const taken = new Set(RESERVED.split(' '));
  return Object.fromEntries(
    [...bytes, ...Object.entries(metrics)].map(([name, value]) => [claimName(taken, name, 'metric_'), value]),
  );
}

/** A repetition for each sample, which compare.py's U test needs, and the estimate as the `mean` aggregate. */
function rowsOf(name: string, point: TimedPoint, familyIndex: number): object[] {
  const { wall, cpu } = point;
  const samples = wall.samples.length > 0 ? wall.samples : [wall.estimate];
  const shared = {
    run_name: name,
    family_index: familyIndex,
    per_family_instance_index: 0,
    repetitions: samples.length,
    threads: 1,
    // The format demands a number. No call costs nothing, so 0 cannot pass for a measurement, and the label says why.
    cpu_time: cpu?.estimate ?? 0,
    time_unit: 'ns',
    ...(!cpu && { label: 'CPU time not measured' }),
    ...countersOf(point),
  };
  const iterations = Math.max(1, Math.round(point.calls / samples.length));
  const repetitions = samples.map((sample, i) => {
    return { name, run_type: 'iteration', repetition_index: i, iterations, real_time: sample, ...shared };
  });
  const mean = { name: `${name}_mean`, run_type: 'aggregate', aggregate_name: 'mean', aggregate_unit: 'time' };
  return [...repetitions, { ...mean, iterations: samples.length, real_time: wall.estimate, ...shared }];
}

/**
 * A result as Google Benchmark's JSON, which its compare.py reads. `cpu_time` is the point's mean in every row, or 0
 * where it was not measured. Points without a time are named in `context.left_out`.
 */
export function toGoogleBenchmark(result: Result): string {
  const named = namePoints(result);
  const leftOut = named.filter(({ point }) => !isTimed(point)).map(({ name }) => name);
  const context = {
    date: result.createdAt,
    executable: 'sweepbench',
    num_cpus: result.environments[0]?.cores ?? undefined,
    json_schema_version: 1,
    environments: describeEnvironments(result).join('; '),
    ...(leftOut.length > 0 && { left_out: leftOut }),
  };
  const benchmarks = named.flatMap(({ name, point }, i) => (isTimed(point) ? rowsOf(name, point, i) : []));
  return `${JSON.stringify({ context, benchmarks }, null, 2)}\n`;
}
