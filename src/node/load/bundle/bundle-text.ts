import { SourceMap } from 'node:module';
import { dirname, resolve } from 'node:path';
import type { AnyNode } from 'acorn';
import { nodesIn, parseScript } from '../read/tree.js';

/** New text for a stretch of a bundle. It must leave the line breaks as they are, so that the source map stays true. */
export type Edit = [start: number, end: number, text: string];

/** A source map with its sources' texts. */
export interface FullSourceMap {
  sources: string[];
  sourcesContent: string[];
}

/** A bundle as a tree, with the way back to its sources. */
export class BundleText {
  readonly code: string;
  /** Those of its top level, and all its nodes. There are none where it cannot be read. */
  readonly statements: AnyNode[];
  readonly nodes: AnyNode[];
  readonly #folder: string;
  readonly #map: SourceMap;
  readonly #texts: Map<string, string>;

  constructor(path: string, code: string, map: FullSourceMap) {
    const tree = parseScript(code, { locations: true });
    this.code = code;
    this.statements = tree?.body ?? [];
    this.nodes = tree ? nodesIn(tree).map(([node]) => node) : [];
    this.#folder = dirname(path);
    this.#map = new SourceMap(map as never);
    this.#texts = new Map(map.sources.map((source, i) => [source, map.sourcesContent[i] ?? '']));
  }

  textOf({ start, end }: AnyNode): string {
    return this.code.slice(start, end);
  }

  /** The source that a node begins in, and its name there if that is another. Undefined for what the bundler added. */
  originOf({ loc }: AnyNode): { path: string; text: string; name?: string } | undefined {
    const [line, column] = [(loc?.start.line ?? 0) - 1, loc?.start.column ?? 0];
    const entry = this.#map.findEntry(line, column);
    if (!('originalSource' in entry) || entry.generatedLine !== line || entry.generatedColumn !== column) return;
    const { originalSource: source, name } = entry as typeof entry & { name?: string };
    return { path: resolve(this.#folder, source), text: this.#texts.get(source) ?? '', name };
  }

  /** Its code after some edits, which must not overlap. */
  edited(edits: Edit[]): string {
    const sorted = edits.toSorted(([a], [b]) => a - b);
    const parts = sorted.map(([start, , text], i) => this.code.slice(sorted[i - 1]?.[1] ?? 0, start) + text);
    return parts.join('') + this.code.slice(sorted.at(-1)?.[1] ?? 0);
  }
}
