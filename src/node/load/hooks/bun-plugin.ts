import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { escapeRegExp } from '../escape-regexp.js';
import type { LoadPlan } from './plan.js';

interface Builder {
  module(specifier: string, load: () => object): void;
  onLoad(options: { filter: RegExp }, load: () => object): void;
}

/** What is used here of Bun's global. */
export interface BunGlobal {
  plugin(plugin: { name: string; setup(builder: Builder): void }): void;
}

/** With this mark, Bun gives `require` the default export, which for a module that is a function must be the function. */
function exportsOf(module: object): object {
  return typeof module === 'function' ? { ...(module as object), default: module, __esModule: true } : module;
}

/** Gives Bun the substitutes that it needs, and the translations of the files that it would misread. */
export function installBunPlugin(bun: BunGlobal, { substitutes, copies }: LoadPlan): void {
  const require = createRequire(import.meta.url);
  bun.plugin({
    name: 'sweepbench',
    setup(builder) {
      for (const [specifier, { path }] of Object.entries(substitutes))
        builder.module(specifier, () => ({ exports: exportsOf(require(path)), loader: 'object' }));
      for (const [original, copy] of Object.entries(copies)) {
        const filter = new RegExp(`^${escapeRegExp(original)}$`);
        builder.onLoad({ filter }, () => ({ contents: readFileSync(copy, 'utf8'), loader: 'js' }));
      }
    },
  });
}
