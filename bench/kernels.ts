// kernels NAME: the core against JavaScript doing the same job, in turns, as the median of several timings in ms.
import * as d3 from 'd3-array';
import * as simple from 'simple-statistics';
import { arange, mdrange, summarize } from 'sweepbench';
import { seededRandom } from './scenarios/workloads.js';

const QUANTILES = [0.25, 0.5, 0.75, 0.99];

function summaries(): Record<string, () => unknown> {
  const random = seededRandom(1);
  const list = Array.from({ length: 1e6 }, () => 1000 * Math.exp(random() * random() * 3));
  const typed = Float64Array.from(list);
  return {
    'sweepbench, Float64Array': () => summarize(typed),
    'sweepbench, array': () => summarize(list),
    'simple-statistics': () => [
      simple.mean(list),
      simple.sampleStandardDeviation(list),
      simple.extent(list),
      simple.quantile(list, QUANTILES),
    ],
    'd3-array': () => [
      d3.mean(typed),
      d3.deviation(typed),
      d3.extent(typed),
      QUANTILES.map((p) => d3.quantile(typed, p)),
    ],
    'typed-array sort'() {
      const sorted = typed.slice().sort();
      let [sum, squares] = [0, 0];
      for (let i = 0; i < sorted.length; i++) sum += sorted[i];
      for (let i = 0; i < sorted.length; i++) squares += (sorted[i] - sum / sorted.length) ** 2;
      return [squares, QUANTILES.map((p) => sorted[Math.floor(p * sorted.length)])];
    },
  };
}

function vectors(): Record<string, () => unknown> {
  const grid = mdrange(arange(100), arange(100), arange(100), arange(10));
  const buffer = new Float64Array(4 * 1024);
  function* nested(): Generator<number[]> {
    for (let a = 0; a < 100; a++) {
      for (let b = 0; b < 100; b++) for (let c = 0; c < 100; c++) for (let d = 0; d < 10; d++) yield [a, b, c, d];
    }
  }
  return {
    fill() {
      let first = 0;
      while (first < grid.length) first += grid.fill(buffer, first);
      return buffer[0];
    },
    'for-of'() {
      let sum = 0;
      for (const vector of grid) sum += vector[3];
      return sum;
    },
    generator() {
      let sum = 0;
      for (const vector of nested()) sum += vector[3];
      return sum;
    },
  };
}

const rivals = Object.entries(process.argv[2] === 'summarize' ? summaries() : vectors());
const rounds = Array.from({ length: 9 }, () =>
  rivals.map(([, work]) => {
    const startMs = performance.now();
    (globalThis as { kept?: unknown }).kept = work();
    return performance.now() - startMs;
  }),
);
console.log(
  JSON.stringify(
    Object.fromEntries(rivals.map(([name], i) => [name, d3.median(rounds.slice(2), (round) => round[i])])),
  ),
);
