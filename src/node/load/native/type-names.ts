// `export { Options } from './types'` is good TypeScript, but a file that is translated alone cannot know that
// `Options` is a type, and asks for a value. A facade in front of the other file supplies an empty one.
import { pathToFileURL } from 'node:url';
import type { Edge, Graph } from '../find/scan.js';
import { loaderOf } from '../source-text.js';
import { namesInBraces, takenFrom } from './import-clause.js';

const TYPE = /\b(?:interface|type)\s+([\w$]+)\s*(?:[{<=]|extends\b)/g;
const VALUE =
  /\bexport\s+(?:abstract\s+|async\s+|const\s+(?=enum))?(?:const|let|var|function\*?|class|enum|namespace)\s+([\w$]+)/g;
const LOCAL_VALUE = /^(?:abstract\s+|async\s+)?(?:const|let|var|function\*?|class|enum|namespace)\s+([\w$]+)/gm;
const EXPORT_LIST = /\bexport\s*\{([^{}]*)\}/g;

const captured = (text: string, pattern: RegExp): string[] => Array.from(text.matchAll(pattern), ([, name]) => name);

/** The code of a facade for each import whose importer passes a type on without saying that it is one. */
export function typeFacades({ texts, edges }: Graph): [Edge, string][] {
  /** Whether a file's export of this name is a type alone, there or in the file that it has it from. */
  function isType(name: string, path: string, visited = new Set<string>()): boolean {
    const text = texts.get(path);
    if (text === undefined || !loaderOf(path).startsWith('ts') || visited.has(path)) return false;
    visited.add(path);
    if ([VALUE, LOCAL_VALUE].some((pattern) => captured(text, pattern).includes(name))) return false;
    if (captured(text, TYPE).includes(name)) return true;
    return edges.some(({ importer, specifier, target }) => {
      const taken = importer === path && takenFrom(text, specifier);
      return taken && (taken.whole || taken.names.includes(name)) && isType(name, target, visited);
    });
  }

  const passedOnBy = new Map(
    [...texts].map(([path, text]) => [path, captured(text, EXPORT_LIST).flatMap(namesInBraces)]),
  );
  return edges.flatMap((edge): [Edge, string][] => {
    const text = texts.get(edge.importer);
    if (!text || edge.kind !== 'import-statement' || !loaderOf(edge.importer).startsWith('ts')) return [];
    const passedOn = passedOnBy.get(edge.importer) ?? [];
    if (passedOn.length === 0) return [];
    const { names, defaultAs } = takenFrom(text, edge.specifier);
    const types = new Set(names.filter((name) => passedOn.includes(name) && isType(name, edge.target)));
    if (types.size === 0) return [];
    const url = JSON.stringify(pathToFileURL(edge.target));
    const hasDefault = /\bexport\s+default\s+(?!interface\b)|\bas\s+default\b/.test(texts.get(edge.target) ?? '');
    const passDefault = hasDefault && (defaultAs || names.includes('default')) ? `export { default } from ${url};` : '';
    return [[edge, `export * from ${url};${passDefault}\nexport let ${[...types].join(', ')};`]];
  });
}
