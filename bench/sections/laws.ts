// Does `scaling` name the right law for code whose cost is known? A law that it is not confident of is neither right nor wrong.
import { readFileSync } from 'node:fs';
import { parse } from 'acorn';
import { bisect, cross, sort } from 'd3-array';
import { marked } from 'marked';
import { benchmark, type Definition, logspace, parseResult, type Result, scaling } from 'sweepbench';
import { runCommand } from '../processes.js';
import type { Findings, Section } from './section.js';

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
  sizes = SIZES,
): () => Promise<Result> {
  const definition = { name, params: { n: sizes }, setup: ({ n }: { n: number }) => make(n), fn, maxTimeMs: 500 };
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

const rows = (n: number, row: (id: number) => string): string => scattered(n).map(row).join('\n');
const DOCUMENT_SIZES = [3, 10, 30, 100, 300, 1000];

/** The fit's prices were not chosen on these. */
const OTHER_SWEEPS = [
  builtIn(
    'acorn',
    (n) => rows(n, (id) => `function f${id}(a) { return a ? [a, ${id}] : null; }`),
    (code) => parse(code, { ecmaVersion: 'latest' }).end,
    DOCUMENT_SIZES,
  ),
  builtIn(
    'marked',
    (n) => rows(n, (id) => `A **paragraph** with [a link](${id}.md).\n`),
    (text) => marked.parse(text),
    DOCUMENT_SIZES,
  ),
  builtIn(
    'structuredClone',
    (n) => scattered(n).map((id) => ({ id, tags: ['a'] })),
    (items) => structuredClone(items).length,
    DOCUMENT_SIZES,
  ),
  builtIn(
    'base64',
    (n) => Buffer.from(scattered(n)),
    (bytes) => bytes.toString('base64'),
  ),
  builtIn(
    'Map.get',
    (n) => new Map(scattered(n).entries()),
    (map) => [map.get(3), map.get(7), map.get(-1)],
  ),
  builtIn(
    'd3.bisect',
    (n) => scattered(n).sort((a, b) => a - b),
    (sorted) => scattered(16).map((id) => bisect(sorted, id)),
  ),
  builtIn('d3.cross', scattered, (ids) => cross(ids, ids, (a, b) => a ^ b).length, [4, 8, 16, 32, 64, 128, 256]),
  builtIn('d3.sort', scattered, (ids) => sort(ids)),
];

const KNOWN: Record<string, string> = {
  filter: 'O(n^2)',
  sort: 'O(n log n)',
  'Map.get': 'O(1)',
  'd3.bisect': 'O(log n)',
  'd3.cross': 'O(n^2)',
  'd3.sort': 'O(n log n)',
};

async function scoreLaws(sweeps: (() => Promise<Result>)[], runs: number): Promise<Findings> {
  const counts = new Map<string, { runs: number; right: number; wrong: number; 'with a cliff': number }>();
  for (let run = 0; run < (runs === 1 ? 1 : runs * REPEATS); run++) {
    for (const sweep of sweeps) {
      const { fits, cliffs } = scaling(await sweep());
      for (const fit of fits.filter(({ quantity }) => quantity === 'time')) {
        const subject =
          fit.case === 'default' ? [fit.benchmark] : [fit.benchmark, ...Object.values(fit.params), fit.case];
        const count = counts.get(subject.join(' ')) ?? { runs: 0, right: 0, wrong: 0, 'with a cliff': 0 };
        counts.set(subject.join(' '), count);
        count.runs++;
        if (fit.confident) count[fit.model === (KNOWN[`${subject.at(-1)}`] ?? 'O(n)') ? 'right' : 'wrong']++;
        if (cliffs.some((cliff) => cliff.case === fit.case && cliff.params.kind === fit.params.kind))
          count['with a cliff']++;
      }
    }
  }
  const allRight = [...counts.values()].every((count) => count.right >= 0.9 * count.runs);
  return { rows: Object.fromEntries(counts), targets: { 'each law is right in 9 runs of 10': allRight } };
}

export const laws: Section = ({ runs }) => scoreLaws(SWEEPS, runs);
export const otherLaws: Section = ({ runs }) => scoreLaws(OTHER_SWEEPS, runs);
