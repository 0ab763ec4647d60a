// Only running a CommonJS module tells what it exports, so that is done once, in a process of its own.
import { pathToFileURL } from 'node:url';
import type { Scanned } from './scanned.js';
import { askSideProcess } from './side-process.js';

/** What a CommonJS module exports: all its names, those that `import` misses, and whether it was compiled from ESM. */
export interface Exports {
  names: string[];
  hidden: string[];
  compiled: boolean;
}

const scriptOf = (paths: string[], answerPath: string): string => `
import { writeFileSync } from 'node:fs';
const found = {};
for (const [path, url] of ${JSON.stringify(paths.map((path) => [path, pathToFileURL(path)]))}) {
  try {
    const namespace = await import(url);
    const all = Object(namespace.default);
    const names = Object.getOwnPropertyNames(all).filter((name) => !/^(arguments|caller|__esModule)$/.test(name));
    found[path] = { names, hidden: names.filter((name) => !(name in namespace)), compiled: Boolean(all.__esModule) };
  } catch {}
}
writeFileSync(${JSON.stringify(answerPath)}, JSON.stringify(found));
process.exit();`;

/** The exports of some modules, by path. One that fails is left out: the worker meets the same fault, and reports it. */
export async function probeExports(paths: string[], scanned: Scanned): Promise<Record<string, Exports>> {
  const node = scanned.runtime.name === 'node' ? scanned.runtime.path : process.execPath;
  return (
    (await askSideProcess<Record<string, Exports>>((answerPath) => scriptOf(paths, answerPath), {
      ...scanned,
      node,
    })) ?? {}
  );
}
