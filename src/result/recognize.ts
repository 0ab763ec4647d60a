import { describeFound, type Fields, isFields } from './shape.js';

/** The tool whose output a value looks like. */
function likelyAuthor(value: unknown): string | null {
  const firstHas = (list: unknown, key: string) => Array.isArray(list) && isFields(list[0]) && key in list[0];
  if (firstHas(value, 'cpu_time_us')) return 'benchmarking.h';
  if (firstHas(value, 'unit')) return 'github-action-benchmark';
  if (firstHas(value, 'primaryMetric')) return 'JMH';
  if (!isFields(value)) return null;
  if (firstHas(value.results, 'command')) return 'hyperfine';
  if ('machine_info' in value && 'benchmarks' in value) return 'pytest-benchmark';
  if (firstHas(value.benchmarks, 'runs')) return 'mitata';
  if ('context' in value && 'benchmarks' in value) return 'Google Benchmark';
  return firstHas(value.files, 'groups') ? 'Vitest' : null;
}

/** Refuses JSON that is not a sweepbench result, or is one of a later format version. */
export function assertOurFormat(value: unknown, sourceName: string): asserts value is Fields {
  if (!isFields(value) || value.format !== 'sweepbench') {
    if (isFields(value) && 'geometricMean' in value && 'rows' in value) {
      throw new TypeError(
        `${sourceName} is a comparison, not a result: compare the two results again for another format`,
      );
    }
    const author = likelyAuthor(value);
    const reason = author
      ? `it looks like the output of ${author}`
      : isFields(value)
        ? `format must be "sweepbench", but is ${describeFound(value.format)}`
        : `it holds ${describeFound(value)}`;
    throw new TypeError(`${sourceName} is not a sweepbench result: ${reason}. Use a file saved as .json by sweepbench`);
  }
  if (typeof value.version === 'number' && value.version > 1) {
    throw new RangeError(
      `${sourceName} has format version ${value.version}, newer than the version 1 that this release reads; upgrade sweepbench`,
    );
  }
}
