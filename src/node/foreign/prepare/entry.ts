// A worker imports another tool's file through an entry that is made for it.
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { nodeLoaderUrl, savePlan } from '../../load/native/loader-plan.js';
import { writeForRun } from '../../load/native/run-file.js';
import type { ForeignFile } from '../../load/prepare.js';
import { NO_REPAIRS, type TranslationCache } from '../../load/program.js';
import type { ScriptPlan } from '../inside/main.js';
import type { Titles } from '../inside/names.js';
import { STAND_INS } from '../tools.js';
import { adaptVitest, type Setting } from '../vitest/project/adapt.js';
import { type Adaptation, ownFile } from './adaptation.js';
import type { Recognized } from './recognize.js';
import { titlesOf } from './titles.js';
import { majorVersionOf } from './versions.js';

/** A file for another tool, with all that it needs. */
type AdaptedFile = Recognized & Adaptation & Titles;

const PLAIN: Omit<Adaptation, 'substitutes'> = {
  setupFiles: [],
  relatedFiles: [],
  prelude: () => [],
  execArgv: [],
  notes: [],
};

/** Finds what a file needs, the stand-ins first of all. `name` is what the user calls it. */
export async function adapt(
  recognized: Recognized,
  name: string,
  setting: Setting,
): Promise<ForeignFile & Pick<Adaptation, 'notes'>> {
  const standIns = [...recognized.tools].flatMap(([specifier, tool]) => {
    const standIn = STAND_INS[tool];
    return standIn ? [[specifier, { path: ownFile(standIn), always: true }]] : [];
  });
  const tools = [...recognized.tools.values()];
  const own = tools.includes('vitest') ? await adaptVitest(recognized, setting) : undefined;
  const file = {
    ...recognized,
    ...titlesOf(recognized.scripts[0].path, name),
    ...PLAIN,
    // bench-node refuses to run without it, so its files are free to use it.
    ...(tools.includes('bench-node') && { execArgv: ['--allow-natives-syntax'] }),
    ...own,
    substitutes: { ...Object.fromEntries(standIns), ...own?.substitutes },
  };
  return { ...file, writeEntry: (cache, addressOf) => writeEntry(file, cache, addressOf) };
}

/** The options with which any Node gets stand-ins for the tools that run themselves. */
function standInOptions(cache: TranslationCache): string {
  const { vitest: _, ...running } = STAND_INS;
  const entries = Object.entries(running).map(([tool, standIn]) => [tool, { path: ownFile(standIn), always: true }]);
  const logPath = join(cache.folder, `${randomUUID()}.log`);
  const plan = { ...NO_REPAIRS, substitutes: Object.fromEntries(entries), hooks: true, cache, logPath };
  return `--import=${nodeLoaderUrl(savePlan(plan))}`;
}

function writeEntry(file: AdaptedFile, cache: TranslationCache, addressOf: (path: string) => string): string {
  const [{ path }] = file.scripts;
  const tools = [...file.tools.values()];
  const plan: ScriptPlan = {
    path,
    title: file.title,
    folderTitle: file.folderTitle,
    versions: Object.fromEntries(tools.map((tool) => [tool, majorVersionOf(tool, path)])),
    nodeOptions: standInOptions(cache),
    runsItself: tools.some((tool) => tool !== 'vitest' && tool !== 'Deno.bench'),
    usesDenoBench: tools.includes('Deno.bench'),
    scratch: cache.folder,
    env: file.env,
  };
  const load = (module: string): string => `import(${JSON.stringify(addressOf(module))})`;
  const lines = [
    `import { defineGlobal, foreignScript, installDom, installVitestState } from ${JSON.stringify(addressOf(ownFile('./foreign.js')))};`,
    `export default foreignScript(${JSON.stringify(plan)}, async () => {`,
    ...file.prelude(load),
    `await ${load(path)};`,
    '});',
  ];
  return writeForRun(cache, lines.join('\n'), 'mjs');
}
