import { readFile } from 'node:fs/promises';
import { dirname, extname, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Loader, Plugin } from 'esbuild';
import { decodeText } from '../../result/decode.js';

const LOADERS: Record<string, Loader> = {
  '.ts': 'ts',
  '.mts': 'ts',
  '.cts': 'ts',
  '.tsx': 'tsx',
  '.jsx': 'jsx',
  '.json': 'json',
};

/** Whether a file belongs to an installed package, this one included. */
export function isInstalled(path: string): boolean {
  return (
    path.split(sep).includes('node_modules') || dirname(path) + sep === fileURLToPath(new URL('.', import.meta.url))
  );
}

/** Reads the user's own files in any encoding, notes them in `sources`, and lets each keep its own location. */
export function loadSources(browser: boolean, sources: Set<string>): Plugin {
  return {
    name: 'sources',
    setup(build) {
      build.onLoad({ filter: /\.([cm]?[jt]sx?|json)$/i, namespace: 'file' }, async ({ path }) => {
        if (isInstalled(path)) return undefined;
        sources.add(path);
        const contents = decodeText(await readFile(path));
        const loader = LOADERS[extname(path).toLowerCase()] ?? 'js';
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
        return build.esbuild
          .transform(contents, { loader, define, sourcemap: 'inline', sourcefile: path, jsx: 'preserve' })
          .then(
            ({ code }) => ({ contents: code, loader: loader.endsWith('x') ? 'jsx' : 'js' }),
            // The build then meets the same mistake, and reports it in its usual form.
            () => ({ contents, loader }),
          );
      });
    },
  };
}
