// Does `sweepbench run` time the code that the runtime would run? The same files are measured by the command, and by
// benchmark() in a script that node, tsx, deno or bun starts.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { median } from 'd3-array';
import { findRuntime } from '../../src/node/load/runtimes.js';
import type { Result } from '../../src/result/result.js';
import { runCommand } from '../processes.js';
import type { Score } from '../scenarios/scoring.js';
import type { Section } from './section.js';

const FOLDER = 'build/bench/loading';
const TOLERANCE = 0.03;

/** A loop over a module's constant, calls across modules, and a parser from npm: what a loader could slow down. */
const filesIn = (extension: string, type: string): Record<string, string> => ({
  [`grid.${extension}`]: `const WIDTH${type} = 64;
    export function sumOfCells(n${type}) { let s = 0; for (let i = 0; i < n; i++) s = (s + (i % WIDTH) + ((i / WIDTH) | 0)) | 0; return s; }
    export const mix = (a${type}, b${type}) => (Math.imul(a, 31) + b) | 0;`,
  [`cases.${extension}`]: `import { parse } from 'acorn';
    import { mix, sumOfCells } from './grid.${extension}';
    const text = 'function f(a, b) { return [a + 1, { b, c: "text" }].map((x) => x?.y ?? 2); }\\n'.repeat(20);
    const cases = {
      constant: sumOfCells,
      calls(n${type}) { let s = 0; for (let i = 0; i < n; i++) s = mix(s, i); return s; },
      acorn: () => parse(text, { ecmaVersion: 'latest' }).end,
    };
    export default { setup: () => 4096, cases, agree: false, memory: false, precision: 0.001, maxTimeMs: 600 };`,
  [`script.${extension}`]: `import { benchmark, toJSON } from 'sweepbench';
    import definition from './cases.${extension}';
    console.log(toJSON(await benchmark(definition)));`,
});

function timesOf(command: string[]): Record<string, number> {
  const { status, stdout, stderr } = runCommand(command);
  if (status !== 0) throw new Error(`${command.join(' ')} failed: ${stderr}`);
  const { points }: Result = JSON.parse(stdout);
  return Object.fromEntries(points.map((point) => [point.case, point.wall?.estimate ?? Number.NaN]));
}

/** For each case, the median of the command's time over the script's. Both have all cases in one process. */
function ratiosOf(runtime: string, starter: string[], extension: string, runs: number): Score {
  const flags = ['--runtime', runtime, '--no-isolate', '--processes', '1', '--format', 'json'];
  const pairs = Array.from({ length: runs }, () => [
    timesOf([process.execPath, 'dist/cli.js', 'run', join(FOLDER, `cases.${extension}`), ...flags]),
    timesOf([...starter, join(FOLDER, `script.${extension}`)]),
  ]);
  const ratioOf = (name: string): number | null => median(pairs, ([ours, plain]) => ours[name] / plain[name]) ?? null;
  return Object.fromEntries(Object.keys(pairs[0][0]).map((name) => [name, ratioOf(name)]));
}

export const loading: Section = async ({ runs }) => {
  mkdirSync(FOLDER, { recursive: true });
  for (const [name, text] of Object.entries({ ...filesIn('js', ''), ...filesIn('ts', ': number') }))
    writeFileSync(join(FOLDER, name), text);
  const rows: Record<string, Score> = {
    'run ÷ node': ratiosOf('node', [process.execPath], 'js', runs),
    'run ÷ tsx': ratiosOf('node', [process.execPath, '--import', 'tsx'], 'ts', runs),
  };
  for (const [name, ...words] of [['deno', 'run', '-A', '--no-lock'], ['bun']] as const) {
    const path = findRuntime(name);
    if (path) rows[`run ÷ ${name}`] = ratiosOf(name, [path, ...words], 'ts', runs);
  }
  rmSync(FOLDER, { recursive: true });
  const isClose = (ratio: number | null | undefined): boolean => Math.abs((ratio ?? Number.NaN) - 1) <= TOLERANCE;
  const targets = Object.entries(rows).map(([name, row]) => [`${name} within 3%`, Object.values(row).every(isClose)]);
  return { rows, targets: Object.fromEntries(targets) };
};
