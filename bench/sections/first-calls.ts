// Is a first call's time that of the same import in a plain script? The machine changes its pace within seconds, so each
// call's own `teardown` runs the script, and the figure is the median ratio of such pairs.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { median } from 'd3-array';
import { findRuntime } from '../../src/node/load/runtimes.js';
import type { Result } from '../../src/result/result.js';
import { runCommand } from '../processes.js';
import type { Score } from '../scenarios/scoring.js';
import type { Section } from './section.js';

const FOLDER = resolve('build/bench/first-calls');
const TOLERANCE = 0.1;
const SAMPLES_A_RUN = 3;

/** One file or many, as ES modules or as CommonJS. */
const PACKAGES = ['acorn', 'marked', 'yaml', 'zod', 'd3-array'];

const scriptPath = (name: string): string => join(FOLDER, `${name}.mjs`);
const logPath = (name: string): string => join(FOLDER, `${name}.log`);

/** A bare script also pays for the runtime's first look for any package, which the bench file has had at its top. */
const TOPS = { '': '', ', after the same top': "import 'node:fs'; import 'sweepbench';" };

const scriptOf = (name: string, top: string): string => `${top} performance.now();
  const start = performance.now();
  await import('${name}');
  const ms = performance.now() - start;
  process.getBuiltinModule('fs').appendFileSync(${JSON.stringify(logPath(name))}, ms * 1e6 + ' ');`;

function benchOf([program, ...words]: string[], samples: number): string {
  const cases = PACKAGES.map((name) => {
    const operands = JSON.stringify([program, [...words, scriptPath(name)]]);
    return `'${name}': { fn: (): Promise<unknown> => import('${name}'),
      teardown: () => process.getBuiltinModule('child_process').execFileSync(...${operands}) }`;
  });
  return `import { defineBenchmark } from 'sweepbench';
    export default defineBenchmark({ firstCall: true, outputs: false, rank: false, runs: ${samples}, cases: { ${cases} } });`;
}

/** For each package, the time under the command over that in the script. */
function ratiosOf(runtime: string, starter: string[], top: string, runs: number): Score {
  const file = join(FOLDER, 'a.bench.ts');
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(file, benchOf(starter, runs * SAMPLES_A_RUN));
  for (const name of PACKAGES) writeFileSync(scriptPath(name), scriptOf(name, top));
  const { status, stdout, stderr } = runCommand([
    process.execPath,
    'dist/cli.js',
    'run',
    file,
    '--runtime',
    runtime,
    '--format',
    'json',
  ]);
  if (status !== 0) throw new Error(`first calls failed in ${runtime}: ${stderr}`);
  const { points }: Result = JSON.parse(stdout);
  const ratios = points.map(({ case: name, wall }) => {
    // The first of each only fills the caches.
    const [, ...plainNs] = readFileSync(logPath(name), 'utf8').trim().split(' ').map(Number);
    return [name, median(wall?.samples ?? [], (ns, i) => ns / plainNs[i]) ?? null];
  });
  rmSync(FOLDER, { recursive: true });
  return Object.fromEntries(ratios);
}

export const firstCalls: Section = async ({ runs }) => {
  const rows: Record<string, Score> = {};
  for (const [name, ...words] of [['node'], ['deno', 'run', '-A', '--no-lock'], ['bun']] as const) {
    const path = findRuntime(name);
    if (!path) continue;
    for (const [label, top] of Object.entries(TOPS))
      rows[`run ÷ ${name}${label}`] = ratiosOf(name, [resolve(path), ...words], top, runs);
  }
  const isClose = (ratio: number | null | undefined): boolean => Math.abs((ratio ?? Number.NaN) - 1) <= TOLERANCE;
  const targets = Object.entries(rows).map(([name, row]) => [`${name} within 10%`, Object.values(row).every(isClose)]);
  return { rows, targets: Object.fromEntries(targets) };
};
