import { pathToFileURL } from 'node:url';
import type { Plugin } from 'esbuild';
import { isInstalled } from '../installed.js';
import { type Substitutes, substituteFor } from '../substitutes.js';
import { declaredFormat } from '../translate/module-format.js';

/**
 * Outside browsers, packages stay out of the bundle and load from where they are, with their addons and data files.
 * The ones that are imported are noted in `packages`.
 */
export function resolvePackages(browser: boolean, substitutes: Substitutes, packages: Set<string>): Plugin {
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
        const substitute = substituteFor(substitutes, specifier, found.errors.length === 0);
        const path = substitute ?? found.path;
        if (!path || (found.external && !substitute)) return undefined;
        if (isInstalled(path)) packages.add(path);
        if (browser || !isInstalled(path) || !/\.([cm]?js|node)$/.test(path)) return substitute ? { path } : undefined;
        if (kind.startsWith('require')) return { path, external: true };
        // Through `require`, every export of a CommonJS package can be imported by name.
        return declaredFormat(path) === 'module'
          ? { path: pathToFileURL(path).href, external: true }
          : { path, namespace: 'commonjs' };
      });
    },
  };
}
