import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { filesUpFrom } from '../../files/nearest-file.js';
import { UsageError } from '../../usage-error.js';
import type { Repairs } from '../program.js';
import { parseConfig } from '../tsconfig.js';

type Specifiers = Record<string, string>;

interface ImportMap {
  imports: Specifiers;
  scopes: Record<string, Specifiers>;
}

type DenoConfig = Partial<ImportMap> & { importMap?: string; workspace?: unknown };

/** The deno.json files that may apply to a file, nearest first. */
export function denoConfigsOf(path: string): string[] {
  return filesUpFrom(dirname(path), ['deno.json', 'deno.jsonc']);
}

/** Deno would start a lock file beside any package.json. One that is there is obeyed. */
export function lockFlags(path: string): string[] {
  return filesUpFrom(dirname(path), ['deno.lock']).length > 0 ? [] : ['--no-lock'];
}

function readConfig(path: string): DenoConfig {
  try {
    // It is JSON with comments, as a tsconfig is.
    return parseConfig(path).config as DenoConfig;
  } catch (error) {
    throw new UsageError(`cannot read ${path}: ${(error as Error).message}`);
  }
}

/** The project's own import map, in a form that means the same from any folder. A workspace's members keep theirs. */
function projectMap(benchPath: string): ImportMap {
  const paths = denoConfigsOf(benchPath);
  const root = paths.find((path) => readConfig(path).workspace) ?? paths[0];
  if (!root) return { imports: {}, scopes: {} };
  const { importMap, ...inline } = readConfig(root);
  const base = new URL(importMap ?? '', pathToFileURL(root));
  const { imports = {}, scopes = {} } = importMap ? readConfig(fileURLToPath(base)) : inline;
  const absolute = (text: string): string => (/^\.{0,2}\//.test(text) ? new URL(text, base).href : text);
  const rebase = (specifiers: Specifiers): Specifiers => {
    const entries = Object.entries(specifiers).map(([name, address]) => [absolute(name), absolute(address)]);
    // In deno.json, a package's entry covers its subpaths too.
    const subpaths = entries
      .filter(([name, address]) => !name.endsWith('/') && /^(jsr|npm):/.test(address))
      .map(([name, address]) => [`${name}/`, `${address.replace(/:\/?/, ':/')}/`]);
    return Object.fromEntries([...subpaths, ...entries]);
  };
  return {
    imports: rebase(imports),
    scopes: Object.fromEntries(Object.entries(scopes).map(([scope, map]) => [new URL(scope, base).href, rebase(map)])),
  };
}

/** The project's import map with our redirects added, or null where there are none and Deno can use its own. */
export function importMapOf(benchPath: string, { redirects, copies }: Repairs): ImportMap | null {
  if (Object.keys({ ...redirects, ...copies }).length === 0) return null;
  const urlOf = (path: string): string => pathToFileURL(copies[path] ?? path).href;
  const { imports, scopes } = projectMap(benchPath);
  for (const original of Object.keys(copies)) imports[pathToFileURL(original).href] = urlOf(original);
  for (const [importer, targets] of Object.entries(redirects)) {
    const scope = urlOf(importer);
    for (const [specifier, target] of Object.entries(targets)) {
      const name = /^\.{0,2}\//.test(specifier) ? new URL(specifier, scope).href : specifier;
      scopes[scope] = { ...scopes[scope], [name]: urlOf(target) };
    }
  }
  return { imports, scopes };
}
