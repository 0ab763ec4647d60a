// A worker imports another tool's file through an entry that is made for it.
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { writeForRun } from '../../native/run-file.js';
import type { TranslationCache } from '../../program.js';
import type { ScriptPlan } from '../inside/main.js';
import { STAND_INS } from '../tools.js';
import { type Adaptation, ownFile } from './adaptation.js';
import type { Recognized } from './recognize.js';
import { adaptVitest, type Setting } from './vitest-project.js';

/** A file for another tool, with all that it needs. */
export type ForeignFile = Recognized & Adaptation;

const PLAIN: Omit<Adaptation, 'substitutes'> = {
  setupFiles: [],
  companions: [],
  prelude: () => [],
  env: {},
  execArgv: [],
  notes: [],
};

/** Finds what a file needs, the stand-ins first of all. */
export async function adapt(recognized: Recognized, setting: Setting): Promise<ForeignFile> {
  const standIns = [...recognized.tools].flatMap(([specifier, tool]) => {
    const name = STAND_INS[tool];
    return name ? [[specifier, { path: ownFile(name), always: true }]] : [];
  });
  const own = [...recognized.tools.values()].includes('vitest') ? await adaptVitest(recognized, setting) : undefined;
  return { ...recognized, ...PLAIN, ...own, substitutes: { ...Object.fromEntries(standIns), ...own?.substitutes } };
}

/** Writes the entry, and returns its path. `addressOf` says how it imports a file: by default, by its URL. */
export function writeEntry(
  file: ForeignFile,
  cache: TranslationCache,
  addressOf = (path: string): string => pathToFileURL(path).href,
): string {
  const [{ path }] = file.scripts;
  const tools = [...file.tools.values()];
  const plan: ScriptPlan = {
    path,
    title: basename(path).replace(/(?<=.)([._]bench(mark)?)?\.\w+$/, ''),
    runsItself: tools.some((tool) => tool !== 'vitest' && tool !== 'Deno.bench'),
    usesDenoBench: tools.includes('Deno.bench'),
    scratch: cache.folder,
    env: file.env,
  };
  const load = (module: string): string => `import(${JSON.stringify(addressOf(module))})`;
  const lines = [
    `import { defineGlobal, foreignScript, installDom } from ${JSON.stringify(addressOf(ownFile('./foreign.js')))};`,
    `export default foreignScript(${JSON.stringify(plan)}, async () => {`,
    ...file.prelude(load),
    `await ${load(path)};`,
    '});',
  ];
  return writeForRun(cache, lines.join('\n'), 'mjs');
}
