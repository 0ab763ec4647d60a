import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Plugin } from 'esbuild';
import { isInstalled } from './installed.js';
import { loaderOf, readSource } from './source-text.js';
import { readableTsconfigOf } from './tsconfig.js';

/** Reads the user's own files in any encoding, notes them in `sources`, and lets each keep its own location. */
export function loadSources(browser: boolean, sources: Set<string>): Plugin {
  return {
    name: 'sources',
    setup(build) {
      build.onLoad({ filter: /\.([cm]?[jt]sx?|json)$/i, namespace: 'file' }, async ({ path }) => {
        if (isInstalled(path)) return undefined;
        sources.add(path);
        const contents = readSource(path).text;
        const loader = loaderOf(path);
        if (browser || loader === 'json' || !/import\.meta|__dirname|__filename/.test(contents))
          return { contents, loader };
        const locations = {
          'import.meta.url': pathToFileURL(path).href,
          'import.meta.filename': path,
          'import.meta.dirname': dirname(path),
          __filename: path,
          __dirname: dirname(path),
        };
        const define = Object.fromEntries(
          Object.entries(locations).map(([name, value]) => [name, JSON.stringify(value)]),
        );
        const tsconfigRaw = JSON.stringify({ compilerOptions: readableTsconfigOf(path)?.compilerOptions });
        return build.esbuild
          .transform(contents, { loader, define, tsconfigRaw, sourcemap: 'inline', sourcefile: path, jsx: 'preserve' })
          .then(
            ({ code }) => ({ contents: code, loader: loader.endsWith('x') ? 'jsx' : 'js' }),
            // The build then meets the same mistake, and reports it in its usual form.
            () => ({ contents, loader }),
          );
      });
    },
  };
}
