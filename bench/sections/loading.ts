// Does `sweepbench run` load the code that the runtime would run? The same files time themselves, with the same
// stopwatch, under the command and in a script that node, tsx, deno or bun starts. Disturbances only ever add time,
// so each side's figure is its fastest batch in any process.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findRuntime } from '../../src/node/load/find/runtimes.js';
import { runCommand } from '../processes.js';
import type { Score } from '../scenarios/scoring.js';
import type { Section } from './section.js';

const FOLDER = 'build/bench/loading';
const TOLERANCE = 0.03;

/** Long enough for the compiler to finish with a parser. */
const CASE_MS = 500;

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
    function fastestMs(fn) {
      let best = Infinity;
      for (const end = performance.now() + ${CASE_MS}; performance.now() < end; ) {
        const start = performance.now();
        for (let i = 0; i < 20; i++) globalThis.sink = fn(4096);
        best = Math.min(best, performance.now() - start);
      }
      return best;
    }
    const setup = () => console.error('times', JSON.stringify(Object.entries(cases).map(([name, fn]) => [name, fastestMs(fn)])));
    export default { setup, fn() {}, runs: 1, memory: false };`,
  [`script.${extension}`]: `import definition from './cases.${extension}';
    definition.setup();`,
});

function timesOf(command: string[]): Record<string, number> {
  const { status, stderr } = runCommand(command);
  const times = /times (\[.*])/.exec(stderr)?.[1];
  if (status !== 0 || !times) throw new Error(`${command.join(' ')} failed: ${stderr}`);
  return Object.fromEntries(JSON.parse(times));
}

/** For each case, the time under the command over the time in the script. */
function ratiosOf(runtime: string, starter: string[], extension: string, runs: number): Score {
  const pairs = Array.from({ length: runs }, () => [
    timesOf([process.execPath, 'dist/cli.js', 'run', join(FOLDER, `cases.${extension}`), '--runtime', runtime]),
    timesOf([...starter, join(FOLDER, `script.${extension}`)]),
  ]);
  const fastest = (name: string, side: number): number => Math.min(...pairs.map((pair) => pair[side][name]));
  return Object.fromEntries(Object.keys(pairs[0][0]).map((name) => [name, fastest(name, 0) / fastest(name, 1)]));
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
