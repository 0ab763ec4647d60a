import { SourceMap } from 'node:module';
import { dirname, resolve } from 'node:path';
import type { AnyNode, AssignmentExpression, CallExpression } from 'acorn';
import { parseScript, walk } from '../read/tree.js';

/** New text for a stretch of a bundle. It must leave the line breaks as they are, so that the source map stays true. */
export type Edit = [start: number, end: number, text: string];

const LINE_BREAK = /\r\n?|[\n\u2028\u2029]/g;

/** A source map with its sources' texts. */
export interface FullSourceMap {
  sources: string[];
  sourcesContent: string[];
}

/** A bundle as a tree, with the way back to its sources. */
export class BundleText {
  readonly code: string;
  /** Those of its top level. It has none where it cannot be read. */
  readonly statements: AnyNode[];
  readonly calls: CallExpression[] = [];
  readonly assignments: AssignmentExpression[] = [];
  readonly #lineStarts: number[];
  readonly #folder: string;
  readonly #map: SourceMap;
  readonly #texts: Map<string, string>;

  constructor(path: string, code: string, map: FullSourceMap) {
    const tree = parseScript(code);
    this.code = code;
    this.statements = tree?.body ?? [];
    for (const statement of this.statements) {
      walk(statement, (node) => {
        if (node.type === 'CallExpression') this.calls.push(node);
        if (node.type === 'AssignmentExpression') this.assignments.push(node);
      });
    }
    this.#lineStarts = [0, ...Array.from(code.matchAll(LINE_BREAK), (found) => found.index + found[0].length)];
    this.#folder = dirname(path);
    this.#map = new SourceMap(map as never);
    this.#texts = new Map(map.sources.map((source, i) => [source, map.sourcesContent[i] ?? '']));
  }

  textOf({ start, end }: AnyNode): string {
    return this.code.slice(start, end);
  }

  /** The source that a node begins in, and its name there if that is another. Undefined for what the bundler added. */
  originOf({ start }: AnyNode): { path: string; text: string; name?: string } | undefined {
    const line = this.#lineOf(start);
    const column = start - this.#lineStarts[line];
    const entry = this.#map.findEntry(line, column);
    if (!('originalSource' in entry) || entry.generatedLine !== line || entry.generatedColumn !== column) return;
    const { originalSource: source, name } = entry as typeof entry & { name?: string };
    return { path: resolve(this.#folder, source), text: this.#texts.get(source) ?? '', name };
  }

  #lineOf(offset: number): number {
    let [low, high] = [0, this.#lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.#lineStarts[middle] <= offset) low = middle;
      else high = middle;
    }
    return low;
  }

  /** Its code after some edits, which must not overlap. */
  edited(edits: Edit[]): string {
    const sorted = edits.toSorted(([a], [b]) => a - b);
    const parts = sorted.map(([start, , text], i) => this.code.slice(sorted[i - 1]?.[1] ?? 0, start) + text);
    return parts.join('') + this.code.slice(sorted.at(-1)?.[1] ?? 0);
  }
}
