// Is a first call's time that of the same import in a plain script? The command and the scripts take turns, and neither
// runs while a process of the other is alive. A shared core can double any sample for seconds on end, so the quickest of
// each are compared.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { findRuntime } from '../../src/node/load/find/runtimes.js';
import type { Result } from '../../src/result/result.js';
import { runCommand } from '../processes.js';
import type { Score } from '../scenarios/scoring.js';
import type { Section } from './section.js';

const FOLDER = resolve('build/bench/first-calls');
const BENCH_FILE = join(FOLDER, 'a.bench.ts');
const TOLERANCE = 0.1;
const SAMPLES_A_TURN = 3;

/** One file or many, as ES modules or as CommonJS. */
const PACKAGES = ['acorn', 'marked', 'yaml', 'zod', 'd3-array'];

/** A bare script also pays for the runtime's first look for any package, which the bench file has had at its top. */
const TOPS = { '': '', ', after the same top': "import 'sweepbench';" };

const BENCH = `import { defineBenchmark } from 'sweepbench';
  export default defineBenchmark({ firstCall: true, outputs: false, rank: false, runs: ${SAMPLES_A_TURN}, cases: {
    ${PACKAGES.map((name) => `'${name}': (): Promise<unknown> => import('${name}')`)} } });`;

const scriptOf = (name: string, top: string): string => `${top} performance.now();
  const start = performance.now();
  await import('${name}');
  const ms = performance.now() - start;
  console.log(String(ms * 1e6));`;

function outputOf(command: string[]): string {
  const { status, stdout, stderr } = runCommand(command);
  if (status !== 0) throw new Error(`${command.join(' ')} failed: ${stderr}`);
  return stdout;
}

/** Each package's samples under the command. */
function underCommand(runtime: string): number[][] {
  const command = [process.execPath, 'dist/cli.js', 'run', BENCH_FILE, '--runtime', runtime, '--format', 'json'];
  const { points }: Result = JSON.parse(outputOf(command));
  return points.map(({ wall }) => wall?.samples ?? []);
}

/** Each package's samples in a script. */
function inScripts(starter: string[], top: string): number[][] {
  return PACKAGES.map((name) => {
    const path = join(FOLDER, `${name}-${top.length}.mjs`);
    writeFileSync(path, scriptOf(name, top));
    return Array.from({ length: SAMPLES_A_TURN }, () => Number(outputOf([...starter, path])));
  });
}

/** For each top of a script, each package's quickest time under the command over that in the script. */
function rowsOf(runtime: string, starter: string[], runs: number): [name: string, ratios: Score][] {
  const turns = Array.from({ length: runs }, () => [
    underCommand(runtime),
    ...Object.values(TOPS).map((top) => inScripts(starter, top)),
  ]);
  const quickest = (way: number, i: number): number => Math.min(...turns.flatMap((turn) => turn[way][i]));
  return Object.keys(TOPS).map((label, top) => [
    `run ÷ ${runtime}${label}`,
    Object.fromEntries(PACKAGES.map((name, i) => [name, quickest(0, i) / quickest(top + 1, i)])),
  ]);
}

export const firstCalls: Section = async ({ runs }) => {
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(BENCH_FILE, BENCH);
  const rows = [['node'], ['deno', 'run', '-A', '--no-lock'], ['bun']].flatMap(([name, ...words]) => {
    const path = findRuntime(name as 'node' | 'deno' | 'bun');
    return path ? rowsOf(name, [resolve(path), ...words], runs) : [];
  });
  rmSync(FOLDER, { recursive: true });
  const isClose = (ratio: number | null | undefined): boolean => Math.abs((ratio ?? Number.NaN) - 1) <= TOLERANCE;
  const targets = rows.map(([name, row]) => [`${name} within 10%`, Object.values(row).every(isClose)]);
  return { rows: Object.fromEntries(rows), targets: Object.fromEntries(targets) };
};
