import { readFile } from 'node:fs/promises';
import { relative } from 'node:path';
import { bundleScript } from '../load/bundle/bundle.js';
import { pathAt } from '../load/bundle/page-address.js';
import type { BrowserName } from '../load/find/runtimes.js';
import type { Program } from '../load/program.js';
import { loaderOf, readSource, SCRIPT } from '../load/source-text.js';
import type { ProjectFiles } from './page-server.js';
import { foldersOf, refusalOf } from './served-folders.js';

/** An import that a browser may not be able to follow, or a variable that it lacks. */
const NEEDS_BUNDLING =
  /^\s*(import\s*[\w{*'"]|export\b[^;]*?\bfrom\s*['"])|\bimport\s*\(\s*['"]|process\.env\.NODE_ENV/m;

/** The files beside the modules of some programs. The page's log says why any other is refused. */
export function projectFiles(programs: Program[], browser: BrowserName, log: (text: string) => void): ProjectFiles {
  const modules = new Set(programs.flatMap(({ sources, packages }) => [...sources, ...packages]));
  let folders: string[] | undefined;
  const scripts = new Map<string, Promise<string>>();
  const told = new Set<string>();

  /** A worker's script may be TypeScript or import packages. Any other may be a classic script, and stays as it is. */
  async function compile(path: string): Promise<string> {
    const { text } = readSource(path);
    if (loaderOf(path) === 'js' && !NEEDS_BUNDLING.test(text)) return text;
    const { code, sources, packages } = await bundleScript(path, browser, programs[0].cache);
    for (const module of [...sources, ...packages]) modules.add(module);
    folders = undefined;
    return code;
  }

  async function read(path: string, asScript: boolean): Promise<string | Uint8Array> {
    folders ??= foldersOf([...modules], process.cwd());
    const refusal = refusalOf(folders, path);
    if (refusal) throw new Error(refusal);
    if (!asScript || !SCRIPT.test(path)) return readFile(path);
    const script = scripts.get(path) ?? compile(path);
    scripts.set(path, script);
    return script;
  }

  return async (address, asScript) => {
    const path = pathAt(address);
    if (!path) return null;
    return read(path, asScript).catch(({ message }: Error) => {
      if (!told.has(path)) log(`${relative('.', path)} is not served to the page: ${message}\n`);
      told.add(path);
      return null;
    });
  };
}
