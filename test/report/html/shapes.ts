/** Results of every shape that the HTML report lays out differently. */
import { compare } from '../../../src/analysis/compare.js';
import type { Params, Point } from '../../../src/result/result.js';
import { summarize } from '../../../src/stats/summarize.js';
import { failedPoint, sampleEnvironment, samplePoint, sampleResult } from '../../result/sample.js';

const SIZES = [10, 30, 100, 300, 1000, 3000, 10_000];
const LAWS: Record<string, (n: number) => number> = {
  set: (n) => 420 + 21 * n,
  filter: (n) => 30 + 0.55 * n * n,
  sort: (n) => 150 + 11 * n * Math.log2(n),
};

/** A point with skewed samples about `ns`, the same on every run. */
function point(name: string, ns: number, params: Params, changes: Partial<Point> = {}): Point {
  const samples = Array.from({ length: 60 }, (_, i) => ns * (0.95 - 0.05 * Math.log(((i * 0.618 + 0.3) % 1) + 0.002)));
  const interval: [number, number] = [ns * 0.96, ns * 1.04];
  return samplePoint(name, ns, {
    params,
    wall: { ...summarize(samples), estimate: ns, interval, samples },
    ...changes,
  });
}

/** Three ways to remove duplicates, along `n`. */
export function dedupePoints(params: Params = {}, factor = 1, environment = 0): Point[] {
  return SIZES.flatMap((n) =>
    Object.entries(LAWS).map(([name, law], i) => {
      const memory = { allocated: n * [52, 11, 24][i], peak: n * 8, retained: 0 };
      const figures = { environment, memory, metrics: { kept: n / 2 }, outputs: [n * 3] };
      return point(name, law(n) * factor, { n, ...params }, figures);
    }),
  );
}

const count = (length: number) => Array.from({ length }, (_, i) => i + 1);

function gridPoints(params: Params): Point[] {
  return ['naive', 'blocked'].flatMap((name, i) =>
    [16, 32, 64, 128, 256, 512].flatMap((rows) =>
      [8, 32, 128, 512].map((columns) => {
        const ns = (rows * columns * [3.1, 1.2][i]) / Number(params.threads ?? 1) + 2500 * i;
        return point(name, ns, { rows, columns, ...params }, { benchmark: 'transpose' });
      }),
    ),
  );
}

function troubledPoints(): Point[] {
  const warnings = [{ code: 'imprecise', message: 'The interval is wider than asked for; raise maxTimeMs.' }];
  return dedupePoints().map((each) => {
    const { case: name, params } = each;
    if (name === 'sort' && params.n === 300) return failedPoint(name, { params });
    if (name === 'filter' && params.n === 10) return { ...each, wall: null, memory: null };
    if (name !== 'filter' || Number(params.n) < 3000) return params.n === 30 ? { ...each, warnings } : each;
    return failedPoint(name, { params, status: 'timeout', error: { phase: 'call', message: 'took over 60000 ms' } });
  });
}

function changedPoints(): Point[] {
  const factors = [1.01, 0.99, 1.42, 1, 0.62, 1.06, 0.98];
  return dedupePoints().map(({ case: name, params, wall, memory, outputs }, i) =>
    i === 19
      ? failedPoint(name, { params })
      : point(name, (wall?.estimate ?? 0) * factors[i % 7], params, { memory, outputs: i === 4 ? [0] : outputs }),
  );
}

const RUNTIMES = ['node', 'deno', 'bun', 'chromium', 'firefox'];

/** Makers of results and comparisons, by what they show. */
export const SHAPES = {
  'no points': () => sampleResult([]),
  'one point': () => sampleResult([point('default', 1234, {})]),
  'nothing but a failure': () => sampleResult([failedPoint('set')]),
  'no numeric parameter': () =>
    sampleResult(
      ['unique', 'repeats'].flatMap((kind, i) =>
        Object.entries(LAWS).map(([name, law]) => point(name, law(100 - 45 * i), { kind })),
      ),
    ),
  'one numeric parameter': () => sampleResult(dedupePoints()),
  'two numeric parameters': () => sampleResult(gridPoints({})),
  'three numeric parameters': () => sampleResult([1, 2, 4].flatMap((threads) => gridPoints({ threads }))),
  'five runtimes': () =>
    sampleResult(
      RUNTIMES.flatMap((_, i) => dedupePoints({}, [1, 1.1, 0.6, 0.9, 2.2][i], i)),
      { environments: RUNTIMES.map((runtime) => sampleEnvironment({ runtime })) },
    ),
  failures: () => sampleResult(troubledPoints(), { complete: false }),
  'many cases': () =>
    sampleResult([
      ...count(14).flatMap((i) => count(8).map((n) => point(`parser ${i}`, 200 + n * i * 40, { n }))),
      ...count(30).map((i) => point(`hash ${i}`, 90 + ((i * 37) % 101), {}, { benchmark: 'hashes' })),
    ]),
  'a comparison': () => compare(sampleResult(dedupePoints()), sampleResult(changedPoints())),
  '10,000 points': () =>
    sampleResult(count(100).flatMap((a) => count(100).map((b) => point('default', 50 + a * b * 3, { a, b })))),
};
