import type { Runtime } from '../find/runtimes.js';
import type { Edge, Graph } from '../find/scan.js';
import type { Redirects, TranslationCache } from '../program.js';
import type { Substitutes } from '../substitutes.js';

/** What is known of a program when the repairs for its runtime are worked out. */
export interface Scanned {
  /** The bench file's real path. */
  path: string;
  graph: Graph;
  /** The files that it imports by fixed names. The rest of the graph is only named, as the script of a thread is. */
  imported: Set<string>;
  runtime: Runtime;
  substitutes: Substitutes;
  cache: TranslationCache;
  signal: AbortSignal;
}

/** A table of where some imports are to lead. Of two entries for one import, the later counts. */
export function redirectsOf(entries: [Pick<Edge, 'importer' | 'specifier'>, string][]): Redirects {
  const redirects: Redirects = {};
  for (const [{ importer, specifier }, path] of entries)
    redirects[importer] = { ...redirects[importer], [specifier]: path };
  return redirects;
}
