import { resolve } from 'node:path';
import type { Plugin } from 'esbuild';
import { addressOf } from './page-address.js';

/** Leaves the fonts and pictures that a style sheet names where they are, for the page's server to find. */
export function locateStyleAssets(): Plugin {
  return {
    name: 'styles',
    setup(build) {
      build.onResolve({ filter: /.*/, namespace: 'file' }, ({ kind, path, resolveDir }) => {
        if (kind !== 'url-token') return undefined;
        const [, file, rest] = /^([^?#]*)(.*)$/s.exec(path) as string[];
        const isRelative = file !== '' && !/^([a-z][a-z\d+.-]*:|\/)/i.test(file);
        return { path: isRelative ? addressOf(resolve(resolveDir, decodeURI(file))) + rest : path, external: true };
      });
    },
  };
}

/** A statement, on one line, that applies a style sheet to the page. A worker has no page. */
export function applyingStyles(css: string): string {
  return `globalThis.document?.head.append(Object.assign(document.createElement('style'), { textContent: ${JSON.stringify(css)} }));`;
}
