import { existsSync, readFileSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Plugin } from 'esbuild';
import { isInstalled } from './sources-plugin.js';

/** The entries of this package, for a bench file whose project has not installed it. */
const OWN_ENTRIES = new Map([
  ['sweepbench', './index.js'],
  ['sweepbench/node', './node.js'],
  ['sweepbench/html', './html.js'],
]);

function isModule(path: string): boolean {
  if (extname(path) !== '.js') return extname(path) === '.mjs';
  for (let folder = dirname(path); folder !== dirname(folder); folder = dirname(folder)) {
    const manifest = join(folder, 'package.json');
    if (existsSync(manifest)) return /"type"\s*:\s*"module"/.test(readFileSync(manifest, 'utf8'));
  }
  return false;
}

/** Outside browsers, packages stay out of the bundle and load from where they are, with their addons and data files. */
export function resolvePackages(browser: boolean): Plugin {
  return {
    name: 'packages',
    setup(build) {
      // Specifiers that only a runtime understands.
      if (!browser)
        build.onResolve({ filter: /^(bun$|(bun|npm|jsr|node):)/ }, ({ path }) => ({ path, external: true }));

      build.onResolve({ filter: /.*/, namespace: 'commonjs' }, ({ path }) => ({ path, external: true }));
      build.onLoad({ filter: /.*/, namespace: 'commonjs' }, ({ path }) => ({
        contents: `module.exports = require(${JSON.stringify(path)});`,
      }));

      build.onResolve({ filter: /^[^./]/ }, async ({ path: specifier, kind, resolveDir, importer, pluginData }) => {
        if (pluginData === 'nested' || kind === 'entry-point') return undefined;
        const found = await build.resolve(specifier, { kind, resolveDir, importer, pluginData: 'nested' });
        const own = OWN_ENTRIES.get(specifier);
        const path = found.errors.length > 0 && own ? fileURLToPath(new URL(own, import.meta.url)) : found.path;
        if (!path || found.external) return undefined;
        if (browser || !isInstalled(path) || !/\.([cm]?js|node)$/.test(path)) return found.path ? undefined : { path };
        if (kind.startsWith('require')) return { path, external: true };
        // Through `require`, every export of a CommonJS package can be imported by name.
        return isModule(path) ? { path: pathToFileURL(path).href, external: true } : { path, namespace: 'commonjs' };
      });
    },
  };
}
