// What each rule of the scheduler is worth: the package is built without it, and takes turns with the whole.
import { cpSync, readFileSync } from 'node:fs';
import { build, type Plugin } from 'esbuild';
import { inTurns, scoreOf } from '../processes.js';
import { referenceInNode } from '../real/reference.js';
import { byCommand, tryReaders } from '../real/trial.js';
import type { Score } from '../scenarios/scoring.js';
import { figure, type Section } from './section.js';

const SWITCHES = readFileSync('src/measure/schedule/rules.ts', 'utf8');
const RULES = Array.from(SWITCHES.matchAll(/export const (\w+)/g), ([, name]) => name);

/** Builds the command, and the runner of scenarios, without a rule. Returns their folder. */
async function buildWithout(rule?: string): Promise<string> {
  const outdir = `build/rules/${rule ?? 'whole'}/dist`;
  const switchOff: Plugin = {
    name: 'switch-off',
    setup({ onLoad, onResolve, resolve }) {
      const contents = SWITCHES.replace(`${rule}: boolean = true`, `${rule} = false`);
      onLoad({ filter: /schedule.rules\.ts$/ }, () => ({ contents, loader: 'ts' }));
      onResolve({ filter: /^sweepbench$/ }, ({ kind }) => resolve('./src/index.ts', { kind, resolveDir: '.' }));
    },
  };
  cpSync('dist', outdir, { recursive: true });
  cpSync('package.json', `${outdir}/../package.json`);
  const entryPoints = { cli: 'src/node/cli/main.ts', once: 'bench/once.ts' };
  await build({
    entryPoints,
    outdir,
    bundle: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
    plugins: [switchOff],
  });
  return outdir;
}

/** The folder of each build, by the name of its row. `RULES=A,B` picks some; a single run is a quick look at one. */
async function buildsOf(runs: number): Promise<[name: string, folder: string][]> {
  const chosen = process.env.RULES?.split(',') ?? RULES.slice(0, runs > 1 ? undefined : 1);
  const builds: [string, string][] = [['sweepbench run', await buildWithout()]];
  for (const rule of chosen) builds.push([`sweepbench run without ${rule}`, await buildWithout(rule)]);
  return builds;
}

/** On real packages, under the command. */
export const rules: Section = async ({ runs }) => {
  const readers = (await buildsOf(runs)).map(([name, folder]) => [name, byCommand(false, [], `${folder}/cli.js`)]);
  return tryReaders(Object.fromEntries(readers), (suite) => referenceInNode(suite, runs > 1 ? 3 : 1), runs, {});
};

/** On the loops of `grid`, under `benchmark()`. */
export const rulesOnLoops: Section = async ({ runs }) => {
  const scoreWith = (folder: string) => (): Score => {
    const score = scoreOf([process.execPath, `${folder}/once.js`, 'sweepbench', 'grid']);
    return Object.fromEntries(
      ['seconds', 'median error %', 'intervals hold %'].map((name) => [name, figure(score, name)]),
    );
  };
  const rivals = (await buildsOf(runs)).map(([name, folder]) => [name.replace(' run', ''), scoreWith(folder)]);
  return { rows: await inTurns(runs, Object.fromEntries(rivals)), targets: {} };
};
