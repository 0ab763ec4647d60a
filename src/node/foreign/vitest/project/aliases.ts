import { dirname, isAbsolute, join } from 'node:path';
import type { Plugin } from 'esbuild';
import { followImports } from '../../../load/find/scan.js';
import { completePath } from '../../../load/hooks/resolve.js';
import { isInstalled } from '../../../load/installed.js';
import { loaderOf, readSource, SCRIPT } from '../../../load/source-text.js';
import type { Substitutes } from '../../../load/substitutes.js';
import type { Alias } from './config-reader.js';

/** What the first alias that fits makes of a specifier. A text fits the whole of it, or its first folders. */
export function applyAliases(aliases: Alias[], specifier: string): string | undefined {
  for (const { find, replacement } of aliases) {
    if (typeof find !== 'string') {
      const pattern = new RegExp(...find);
      if (specifier.search(pattern) >= 0) return specifier.replace(pattern, replacement);
    } else if (specifier === find || specifier.startsWith(find.endsWith('/') ? find : `${find}/`)) {
      return replacement + specifier.slice(find.length);
    }
  }
  return undefined;
}

/** Where aliases lead, and the imports that they fit but cannot be applied to. */
export interface Aliased {
  substitutes: Substitutes;
  missed: { importer: string; specifier: string }[];
}

function follow(aliases: Alias[], root: string, { substitutes, missed }: Aliased): Plugin {
  return {
    name: 'aliases',
    setup(build) {
      build.onResolve({ filter: /.*/ }, async ({ path: specifier, kind, resolveDir, importer, pluginData }) => {
        if (pluginData === 'nested' || kind === 'entry-point') return undefined;
        const aliased = applyAliases(aliases, specifier);
        // Vite takes a path that leads nowhere as one from the project's root.
        const places = aliased && isAbsolute(aliased) ? [aliased, join(root, aliased)] : [];
        const wanted = places.map(completePath).find(Boolean) ?? aliased ?? specifier;
        const resolved = (folder: string) => build.resolve(wanted, { kind, resolveDir: folder, pluginData: 'nested' });
        const path = (await resolved(resolveDir)).path || (aliased ? (await resolved(root)).path : '');
        if (aliased && isAbsolute(path) && !/^[./]/.test(specifier)) substitutes[specifier] = { path, always: true };
        else if (aliased) missed.push({ importer, specifier });
        return isAbsolute(path) && SCRIPT.test(path) && !isInstalled(path) ? { path } : { external: true };
      });
      build.onLoad({ filter: /.*/, namespace: 'file' }, ({ path }) => ({
        contents: readSource(path).text,
        loader: loaderOf(path),
        resolveDir: dirname(path),
      }));
    },
  };
}

/** Finds what the aliases make of each import that some files lead to. As in vitest, packages' own imports stay. */
export async function followAliases(paths: string[], aliases: Alias[], root: string): Promise<Aliased> {
  const found: Aliased = { substitutes: {}, missed: [] };
  if (aliases.length > 0) await followImports(paths, follow(aliases, root, found));
  return found;
}
