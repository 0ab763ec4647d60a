// What vitest would put around a file: its configuration, its environment, and the rest of its exports.
import { mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { filesUpFrom } from '../../../files/nearest-file.js';
import { completePath } from '../../../load/hooks/resolve.js';
import { writeForRun } from '../../../load/native/run-file.js';
import type { TranslationCache } from '../../../load/program.js';
import { takenFrom } from '../../../load/read/outline.js';
import { readSource } from '../../../load/source-text.js';
import { type Adaptation, NotMeasurable, ownFile, type PlacedNote, placeOf } from '../../prepare/adaptation.js';
import { BENCH_FIXTURE, type Recognized, recognize } from '../../prepare/recognize.js';
import { majorVersionOf } from '../../prepare/versions.js';
import * as standIn from '../stand-in.js';
import type { VitestFacts } from '../state.js';
import { followAliases } from './aliases.js';
import { readVitestConfig } from './config.js';
import type { VitestSettings } from './config-reader.js';
import { vitestEnvOf } from './env.js';
import { vitestConfigOf } from './find-config.js';

type Scripts = Recognized['scripts'];

/** For which runtime a file is adapted. */
export interface Setting {
  cache: TranslationCache;
  signal: AbortSignal;
  inBrowser: boolean;
}

const MOCK = /^[ \t]*(?:vi|vitest)\.(?:mock|doMock)\b/m;
const DOCBLOCK = /@(?:vitest|jest)-environment\s+([\w-]+)/;
const USES_GLOBALS = /(?<![.\w$])(?:expect|vi|assert|chai|expectTypeOf)\s*[.(<]/;

/** The key of each simulated page's options. */
const DOMS: Record<string, string> = { 'happy-dom': 'happyDOM', jsdom: 'jsdom' };

/** Plugins that do what is done here anyway, or that only report to a service. */
const HARMLESS_PLUGINS = /tsconfig-paths|codspeed/;

function refuseUnsupported(scripts: Scripts): void {
  const [file] = scripts;
  if (BENCH_FIXTURE.test(file.text) && !scripts.some((script) => takenFrom(script, 'vitest').names.includes('bench'))) {
    throw new NotMeasurable(
      `${placeOf(file, BENCH_FIXTURE)}: benchmarks inside test() are Vitest 5's, and run under vitest. To have sweepbench measure them, add benchmark: { provider: 'sweepbench/vitest' } to the test section of its config`,
    );
  }
  const mocking = scripts.find(({ text }) => MOCK.test(text));
  if (mocking)
    throw new NotMeasurable(
      `${placeOf(mocking, MOCK)}: vi.mock is not supported, and without it other code would be measured`,
    );
}

/** The stand-in, with the installed vitest behind it where more than declarations are taken from that. */
function vitestFor(scripts: Scripts, globals: boolean, cache: TranslationCache): string {
  const ours = ownFile('./foreign-vitest.js');
  const beyond = ({ path, text }: Scripts[number]): boolean => {
    const { names, whole } = takenFrom({ path, text }, 'vitest');
    const used = names.filter((name) => !(name in standIn) && name !== 'default' && /^[a-z]/.test(name));
    return used.length > 0 || ((whole || globals) && USES_GLOBALS.test(text));
  };
  const needy = scripts.find(beyond);
  if (!needy) return ours;
  const [real] = filesUpFrom(dirname(needy.path), ['node_modules/vitest/dist/index.js']);
  if (!real) {
    throw new NotMeasurable(
      `${placeOf(needy, /['"]vitest['"]/)}: it uses more of vitest than declarations and hooks, so vitest must be installed`,
    );
  }
  // In a folder of that name it counts as a package, and not as one of the project's sources.
  const folder = join(cache.folder, 'node_modules');
  mkdirSync(folder, { recursive: true });
  const [from, over] = [real, ours].map((path) => JSON.stringify(pathToFileURL(path)));
  const code = `export * from ${from};\nexport { ${Object.keys(standIn).join(', ')} } from ${over};`;
  return writeForRun({ ...cache, folder }, code, 'mjs');
}

function domOf(name: string, place: string, path: string): string {
  if (!Object.hasOwn(DOMS, name))
    throw new NotMeasurable(
      `${place}: the environment "${name}" is not supported; there are node, happy-dom and jsdom`,
    );
  try {
    return createRequire(path).resolve(name);
  } catch {
    throw new NotMeasurable(`${place}: the environment needs ${name}, which is not installed`);
  }
}

function notesOn(config: { path: string; text: string }, { plugins, unused }: VitestSettings): PlacedNote[] {
  const at = (key: string): string => placeOf(config, new RegExp(`\\b${key}\\s*[:,]`));
  const unrun = plugins.filter((name) => !HARMLESS_PLUGINS.test(name));
  return [
    ...(unrun.length > 0 ? [{ place: at('plugins'), message: `Vite's plugins are not run: ${unrun.join(', ')}` }] : []),
    ...unused.map((key) => ({ place: at(key), message: `settings under ${key} are not used` })),
  ];
}

/** Adapts a file for vitest. */
export async function adaptVitest({ scripts }: Recognized, { cache, signal, inBrowser }: Setting): Promise<Adaptation> {
  refuseUnsupported(scripts);
  const [file] = scripts;
  const { path, folder } = vitestConfigOf(file.path);
  const config = path === undefined ? undefined : { path, text: readSource(path).text };
  const settings = config && (await readVitestConfig(config.path, folder, cache, signal));
  if (typeof settings === 'string')
    throw new NotMeasurable(
      `${relative('.', path ?? '')}: cannot be read, and ${relative('.', file.path)} runs by it: ${settings}`,
    );

  const root = resolve(folder, settings?.root ?? '.');
  const setupFiles = (settings?.setupFiles ?? []).map(
    (name) => completePath(resolve(root, name)) ?? createRequire(join(root, 'index.js')).resolve(name),
  );
  const setups = setupFiles.flatMap((setup) => recognize(setup).scripts);
  refuseUnsupported([file, ...scripts, ...setups]);
  const vitest = vitestFor([...scripts, ...setups], !!settings?.globals, cache);
  const { substitutes, missed } = await followAliases([file.path, ...setupFiles], settings?.aliases ?? [], root);
  const own = DOCBLOCK.exec(file.text)?.[1];
  const environment = inBrowser ? 'node' : (own ?? settings?.environment ?? 'node');
  const place = own || !config ? placeOf(file, DOCBLOCK) : placeOf(config, /\benvironment\s*:/);
  const dom = environment === 'node' ? undefined : domOf(environment, place, file.path);
  const domOptions = JSON.stringify(settings?.environmentOptions[DOMS[environment]] ?? {});
  const defines = Object.entries(settings?.define ?? {}).filter(([name]) => name !== 'import.meta.vitest');
  const { env, files } = vitestEnvOf(root, inBrowser || !!dom, settings);
  const { fakeTimers = {}, provide = {} } = settings ?? {};
  const version = majorVersionOf('vitest', file.path);
  const facts: VitestFacts = { version, filepath: file.path, environment, fakeTimers, provide };

  return {
    substitutes: { ...substitutes, vitest: { path: vitest, always: true } },
    setupFiles,
    relatedFiles: [...(path ? [path] : []), ...files],
    prelude: (load) => [
      `installVitestState(${JSON.stringify(facts)});`,
      ...(dom ? [`installDom(await ${load(dom)}, ${domOptions});`] : []),
      ...defines.map(([name, code]) => `defineGlobal(${JSON.stringify(name)}, (${code}));`),
      ...(settings?.globals ? [`Object.assign(globalThis, await ${load(vitest)});`] : []),
      ...setupFiles.map((setup) => `await ${load(setup)};`),
      ...(setupFiles.length > 0 ? [`(await ${load(vitest)}).forgetTestHooks();`] : []),
    ],
    env,
    execArgv: settings?.execArgv ?? [],
    notes: [
      ...(config && settings ? notesOn(config, settings) : []),
      ...missed.map(({ importer, specifier }) => ({
        place: `${relative('.', importer)}:${readSource(importer).text.split(specifier)[0].split('\n').length}`,
        message: `the alias for "${specifier}" is not applied: it must lead from a bare name to a file`,
      })),
    ],
  };
}
