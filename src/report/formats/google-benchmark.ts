import { rateOf } from '../../result/derived.js';
import type { Result, Wall } from '../../result/result.js';
import { claimName } from '../text/field-names.js';
import { plural } from '../text/phrases.js';
import { namePoints } from '../text/point-names.js';
import { isTimed, type TimedPoint } from '../text/rank.js';
import { describeEnvironments } from '../text/series.js';

/** Keys that Google's tools give a meaning, which a metric of the same name must not replace. */
const RESERVED =
  'name run_name run_type family_index per_family_instance_index repetitions repetition_index threads iterations ' +
  'real_time cpu_time time_unit label aggregate_name aggregate_unit error_occurred error_message skipped';

/**
 * compare.py's geometric mean weights every row alike, so each point of each file must have as many. Its U test wants
 * nine or more.
 */
const REPETITIONS = 10;

const meanOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

function countersOf(point: TimedPoint): Record<string, number> {
  const { memory, metrics } = point;
  const rates = (['bytes', 'items'] as const).flatMap((unit): [string, number][] => {
    const rate = rateOf(point, unit);
    return rate === null ? [] : [[`${unit}_per_second`, rate]];
  });
  const bytes = (['allocated', 'peak', 'retained'] as const).flatMap((key): [string, number][] => {
    const value = memory?.[key];
    return typeof value === 'number' ? [[`${key}_bytes`, value]] : [];
  });
  const taken = new Set(RESERVED.split(' '));
  return Object.fromEntries(
    [...bytes, ...rates, ...Object.entries(metrics)].map(([name, value]) => [claimName(taken, name, 'metric_'), value]),
  );
}

/**
 * Exactly `REPETITIONS` times, each the mean of a stretch of the samples, scaled so that their mean is the estimate.
 * Fewer samples than that are each written several times.
 */
function repetitionsOf({ samples, estimate }: Wall): number[] {
  const means = Array.from({ length: REPETITIONS }, (_, i) => {
    const [from, to] = [i, i + 1].map((edge) => Math.floor((edge * samples.length) / REPETITIONS));
    return meanOf(samples.slice(from, Math.max(to, from + 1)));
  });
  const mean = meanOf(means);
  return means.map((ns) => (mean > 0 ? (ns / mean) * estimate : estimate));
}

/** The repetitions, which compare.py's U test needs, and the estimate as the `mean` aggregate. */
function rowsOf(name: string, point: TimedPoint, familyIndex: number): object[] {
  const { wall, cpu } = point;
  const samples = repetitionsOf(wall);
  const caveats = [
    ...(cpu ? [] : ['CPU time not measured']),
    ...(wall.samples.length < REPETITIONS
      ? [`${plural(wall.samples.length, 'sample')} repeated: ignore the U test`]
      : []),
    // Counters are bare numbers, and the label is the only text that Google's tools keep beside them.
    ...Object.entries(point.units ?? {}).map(([metric, unit]) => `${metric} in ${unit}`),
  ];
  const shared = {
    run_name: name,
    family_index: familyIndex,
    per_family_instance_index: 0,
    repetitions: samples.length,
    threads: 1,
    // The format demands a number. No call costs nothing, so 0 cannot pass for a measurement, and the label says why.
    cpu_time: cpu?.estimate ?? 0,
    time_unit: 'ns',
    ...(caveats.length > 0 && { label: caveats.join('; ') }),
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
    // They are not known, but Bencher knows the format by this key.
    caches: [],
    json_schema_version: 1,
    environments: describeEnvironments(result).join('; '),
    ...(leftOut.length > 0 && { left_out: leftOut }),
  };
  const benchmarks = named.flatMap(({ name, point }, i) => (isTimed(point) ? rowsOf(name, point, i) : []));
  return `${JSON.stringify({ context, benchmarks }, null, 2)}\n`;
}
