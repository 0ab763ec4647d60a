import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Plugin, TransformOptions } from 'esbuild';
import { isInstalled } from '../installed.js';
import { loaderOf, readSource, SCRIPT } from '../source-text.js';
import { readableTsconfigOf } from '../tsconfig.js';
import { addressOf, META_MAKER } from './page-address.js';

/** A package's own source map leads to code that does not run, whose declarations may be of another kind. */
const MAP_COMMENT = /\n\/\/# sourceMappingURL=\S*\s*$/;

/** What tells a module where it is, in a process or in a page; undefined for one that does not ask. */
function locationOf(path: string, contents: string, browser: boolean): TransformOptions | undefined {
  if (browser) {
    const banner = `const __sweepbenchOwnMeta = ${META_MAKER}(${JSON.stringify(addressOf(path))});`;
    return /import\.meta/.test(contents) ? { define: { 'import.meta': '__sweepbenchOwnMeta' }, banner } : undefined;
  }
  if (!/import\.meta|__dirname|__filename/.test(contents)) return undefined;
  const locations = {
    'import.meta.url': pathToFileURL(path).href,
    'import.meta.filename': path,
    'import.meta.dirname': dirname(path),
    __filename: path,
    __dirname: dirname(path),
  };
  return {
    define: Object.fromEntries(Object.entries(locations).map(([name, value]) => [name, JSON.stringify(value)])),
  };
}

/** Reads modules in any encoding, notes the user's own in `sources`, and lets each keep its own location. `define` has more of `import.meta`. */
export function loadSources(browser: boolean, sources: Set<string>, define: Record<string, string>): Plugin {
  return {
    name: 'sources',
    setup(build) {
      build.onLoad({ filter: /\.([cm]?[jt]sx?|json)$/i, namespace: 'file' }, async ({ path }) => {
        const installed = isInstalled(path);
        if (installed && !(browser && SCRIPT.test(path))) return undefined;
        if (!installed) sources.add(path);
        const { text } = readSource(path);
        const contents = installed ? text.replace(MAP_COMMENT, '\n') : text;
        const loader = loaderOf(path);
        const location = loader !== 'json' && locationOf(path, contents, browser);
        if (!location) return { contents, loader };
        const compilerOptions = installed ? undefined : readableTsconfigOf(path)?.compilerOptions;
        const tsconfigRaw = JSON.stringify({ compilerOptions });
        return build.esbuild
          .transform(contents, {
            ...location,
            define: { ...location.define, ...define },
            loader,
            tsconfigRaw,
            sourcemap: 'inline',
            sourcefile: path,
            jsx: 'preserve',
          })
          .then(
            ({ code }) => ({ contents: code, loader: loader.endsWith('x') ? 'jsx' : 'js' }),
            // The build then meets the same mistake, and reports it in its usual form.
            () => ({ contents, loader }),
          );
      });
    },
  };
}
