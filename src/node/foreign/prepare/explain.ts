// Why a file cannot be measured, as far as its text and the folders around it tell. Nothing is run.
import { realpathSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { LOCKFILES } from '../../files/lockfiles.js';
import { manifestOf } from '../../files/manifest.js';
import { filesUpFrom } from '../../files/nearest-file.js';
import { completePath } from '../../load/hooks/resolve.js';
import { isInstalled } from '../../load/installed.js';
import { harnessOf } from '../harnesses.js';
import { ELSEWHERE } from '../inside/elsewhere.js';
import { TOOL_NAMES } from '../tools.js';
import type { Recognized } from './recognize.js';

const STARTS_OTHERS = /^(?:node:)?(?:worker_threads|child_process|cluster)$/;

/** Where builds usually write. */
const BUILT_FOLDER = /^(?:dist|build|lib|out|esm|cjs)\b/;

const specifiersOf = ({ scripts }: Recognized): string[] => scripts.flatMap(({ specifiers }) => specifiers);

/** The harness that a file is written for, where that is none that runs here. */
export function otherHarnessOf(known: Recognized): string | undefined {
  return known.tools.size > 0 ? undefined : specifiersOf(known).map(harnessOf).find(Boolean);
}

/** What is wrong with a file that exports nothing and uses none of the tools. */
export function whyNoBenchmark(known: Recognized): string {
  const harness = otherHarnessOf(known);
  if (harness) return `it is written for ${harness}, which is not supported. Files for ${TOOL_NAMES} are`;
  const starter = specifiersOf(known).find((specifier) => STARTS_OTHERS.test(specifier));
  const lack = `there is no default export, and no benchmark for ${TOOL_NAMES}`;
  return starter ? `${lack}. It uses ${starter}, but ${ELSEWHERE}` : lack;
}

/** Advice for a file that fails, where it is meant to be started as a thread. */
export function threadAdvice({ scripts: [{ text }] }: Recognized): string | undefined {
  const isThread = /\b(?:workerData|parentPort)\b/.test(text) && !/\bisMainThread\b/.test(text);
  return isThread ? `It is written to run in a worker thread, but ${ELSEWHERE}` : undefined;
}

const readManifest = (path: string): { name?: string; scripts?: Record<string, string> } => manifestOf(dirname(path));

const packageNameOf = (specifier: string): string => specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');

/** The manifest of the project's own package that an import leads into, by its name or into its built files. */
function ownPackageOf(specifier: string, importer: string): string | undefined {
  if (specifier.startsWith('.')) {
    const target = resolve(dirname(importer), specifier);
    const [manifest] = completePath(target) ? [] : filesUpFrom(target, ['package.json']);
    const within = manifest && relative(dirname(manifest), target);
    return within === '' || within?.split(sep).some((folder) => BUILT_FOLDER.test(folder)) ? manifest : undefined;
  }
  const name = packageNameOf(specifier);
  const [linked] = filesUpFrom(dirname(importer), [join('node_modules', name, 'package.json')]);
  if (linked) return isInstalled(realpathSync(linked)) ? undefined : realpathSync(linked);
  return filesUpFrom(dirname(importer), ['package.json']).find((path) => readManifest(path).name === name);
}

function buildCommandOf(manifest: string): string {
  const folder = dirname(manifest);
  const script = ['build', 'compile', 'prepare', 'prepack'].find((name) => readManifest(manifest).scripts?.[name]);
  const [lockfile = ''] = filesUpFrom(folder, Object.values(LOCKFILES).flat());
  const manager = Object.entries(LOCKFILES).find(([, names]) => names.includes(basename(lockfile)))?.[0] ?? 'npm';
  const place = relative('.', folder) ? ` in ${relative('.', folder)}` : '';
  return script ? `, with ${manager} run ${script}${place}` : place && `,${place}`;
}

/** What runtimes and the bundler say of an import that is not there, with its specifier, path or URL. */
export const MISSING_IMPORT = /(?:Could not resolve|Cannot find (?:module|package)|Module not found)(?: ["']([^"']+))?/;

/** Whether what a message misses is where an import leads, given the folder of the package that it leads into. */
function leadsTo(missed: string, specifier: string, folder: string): boolean {
  const path = missed.startsWith('file:') ? fileURLToPath(missed) : missed;
  const isOwnFile = path.startsWith(folder + sep) && !isInstalled(relative(folder, path));
  return (
    path === specifier || isOwnFile || path.includes(`${sep}${join('node_modules', packageNameOf(specifier))}${sep}`)
  );
}

/** Advice for a message about a missing import, where that leads into a package of the project's that is not built. */
export function buildAdvice({ scripts }: Recognized, message: string): string | undefined {
  const missed = MISSING_IMPORT.exec(message)?.[1] ?? '';
  const [manifest] = scripts.flatMap(({ path, specifiers }) =>
    specifiers.flatMap((specifier) => {
      const found = ownPackageOf(specifier, path);
      return found && leadsTo(missed, specifier, dirname(found)) ? found : [];
    }),
  );
  const name = manifest && (readManifest(manifest).name ?? 'The package');
  return manifest && `${name} seems not to be built: build it first${buildCommandOf(manifest)}`;
}
