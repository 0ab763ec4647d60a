// Does `scaling` name the right law for code whose cost is known? A law that it is not confident of counts as wrong.
import { readFileSync } from 'node:fs';
import { benchmark, type Definition, logspace, parseResult, type Result, scaling } from 'sweepbench';
import { runCommand } from '../processes.js';
import type { Score } from '../scenarios/scoring.js';
import type { Section } from './section.js';

const SIZES = [10, 30, 100, 300, 1000, 3000, 10_000, 30_000, 100_000];
const SAVED = 'build/bench/laws.json';

/** Each is measured this many times `--runs`, so that the default gives ten. */
const REPEATS = 2;

/** Numbers in no order, by the Lehmer generator. */
function scattered(n: number): number[] {
  const numbers = [1];
  while (numbers.length < n) numbers.push((numbers[numbers.length - 1] * 48271) % 2147483647);
  return numbers;
}

function builtIn<Input>(
  name: string,
  make: (n: number) => Input,
  fn: (input: Input) => unknown,
): () => Promise<Result> {
  const definition = { name, params: { n: SIZES }, setup: ({ n }: { n: number }) => make(n), fn, maxTimeMs: 500 };
  return () => benchmark(definition as Definition);
}

const SWEEPS: (() => Promise<Result>)[] = [
  () =>
    benchmark({
      name: 'README',
      params: { n: logspace(1, 4, 4) },
      setup: ({ n }) => Array.from({ length: n }, (_, i) => i % (n / 2)),
      cases: { set: (ids) => [...new Set(ids)], filter: (ids) => ids.filter((id, i) => ids.indexOf(id) === i) },
      maxTimeMs: 500,
    }),
  async () => {
    runCommand([process.execPath, 'dist/cli.js', 'run', 'examples/dedupe.bench.ts', '--save', SAVED]);
    return parseResult(readFileSync(SAVED, 'utf8'));
  },
  builtIn('sort', scattered, (numbers) => numbers.toSorted((a, b) => a - b)),
  builtIn('Map', scattered, (keys) => keys.reduce((map, key) => map.set(key, 1), new Map())),
  builtIn(
    'join',
    (n) => scattered(n).map(String),
    (words) => words.join(),
  ),
  builtIn(
    'JSON.parse',
    (n) => JSON.stringify(scattered(n).map((id) => ({ id, name: `u${id}` }))),
    (text) => JSON.parse(text),
  ),
];

const KNOWN: Record<string, string> = { filter: 'O(n^2)', sort: 'O(n log n)' };

export const laws: Section = async ({ runs }) => {
  const counts = new Map<string, { runs: number; right: number; 'with a cliff': number }>();
  for (let run = 0; run < (runs === 1 ? 1 : runs * REPEATS); run++) {
    for (const sweep of SWEEPS) {
      const { fits, cliffs } = scaling(await sweep());
      for (const fit of fits.filter(({ quantity }) => quantity === 'time')) {
        const subject =
          fit.case === 'default' ? [fit.benchmark] : [fit.benchmark, ...Object.values(fit.params), fit.case];
        const count = counts.get(subject.join(' ')) ?? { runs: 0, right: 0, 'with a cliff': 0 };
        counts.set(subject.join(' '), count);
        count.runs++;
        if (fit.confident && fit.model === (KNOWN[`${subject.at(-1)}`] ?? 'O(n)')) count.right++;
        if (cliffs.some((cliff) => cliff.case === fit.case && cliff.params.kind === fit.params.kind))
          count['with a cliff']++;
      }
    }
  }
  const rows: Record<string, Score> = Object.fromEntries(counts);
  const allRight = [...counts.values()].every((count) => count.right >= 0.9 * count.runs);
  return { rows, targets: { 'each law is right in 9 runs of 10': allRight } };
};
