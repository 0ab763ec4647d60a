// `export { Options } from './types'` is good TypeScript, but a file that is translated alone cannot know that
// `Options` is a type, and asks for a value. A facade in front of the other file supplies an empty one.
import { pathToFileURL } from 'node:url';
import { escapeRegExp } from '../escape-regexp.js';
import type { Edge, Graph } from '../find/scan.js';
import { outlineOf, takenFrom } from '../read/outline.js';
import { loaderOf } from '../source-text.js';

const isTyped = (path: string): boolean => loaderOf(path).startsWith('ts');

/** The code of a facade for each import whose importer passes a type on without saying that it is one. */
export function typeFacades({ texts, edges }: Graph): [Edge, string][] {
  const textOf = (path: string): string => texts.get(path) ?? '';
  const outline = (path: string) => outlineOf(path, textOf(path));

  /** Whether a file, or one that it exports all of, calls a name a type, and none has a value of that name. */
  function isType(name: string, path: string): boolean {
    const files = new Set([path]);
    for (const file of files)
      for (const specifier of outline(file).exportsAllOf)
        files.add(edges.find((edge) => edge.importer === file && edge.specifier === specifier)?.target ?? '');
    // The outline is of what runs, so only the text still has the types.
    const declaration = new RegExp(
      `\\b(type|interface)(\\s+|\\s*\\{[^{}]*?(?<![\\w$]))${escapeRegExp(name)}(?![\\w$])`,
    );
    const isWrittenIn = (file: string): boolean => isTyped(file) && declaration.test(textOf(file));
    const isValueIn = (file: string): boolean => outline(file).exports.includes(name) || outline(file).assignsExports;
    return name !== 'default' && ![...files].some(isValueIn) && [...files].some(isWrittenIn);
  }

  return edges.flatMap((edge): [Edge, string][] => {
    const { importer, specifier, target, kind } = edge;
    if (kind !== 'import-statement' || !isTyped(importer)) return [];
    const { names, passedOn } = takenFrom({ path: importer, text: textOf(importer) }, specifier);
    const types = new Set(passedOn.filter((name) => isType(name, target)));
    if (types.size === 0) return [];
    const url = JSON.stringify(pathToFileURL(target));
    const passesDefault = names.includes('default') && outline(target).exports.includes('default');
    const ofDefault = passesDefault ? `export { default } from ${url};` : '';
    return [[edge, `export * from ${url};${ofDefault}\nexport let ${[...types].join(', ')};`]];
  });
}
