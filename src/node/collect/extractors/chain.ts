import { autoExtractor } from './auto.js';
import { csvExtractor } from './csv.js';
import type { Extractor } from './extractor.js';
import { jsonExtractor } from './json.js';
import { loadUserModule } from './user-module.js';

/** The built-in extractors, by the name that `--extractor` takes. */
export const EXTRACTORS: ReadonlyMap<string, Extractor> = new Map([
  ['auto', autoExtractor],
  ['csv', csvExtractor],
  ['json', jsonExtractor],
]);

/** The chain for some names and module paths. */
export async function loadExtractors(names: readonly string[]): Promise<Extractor[]> {
  const chain: Extractor[] = [];
  for (const name of new Set(names)) {
    const extractor = EXTRACTORS.get(name) ?? (await loadUserModule(name, [...EXTRACTORS.keys()]));
    // Two modules of one name would otherwise share the column for their clashes.
    const isTaken = chain.some(({ source }) => source === extractor.source);
    chain.push(isTaken ? { ...extractor, source: `${extractor.source}-${chain.length + 1}` } : extractor);
  }
  const lacksAuto = chain.some((extractor) => extractor.joinsAssignments) && !names.includes('auto');
  return lacksAuto ? [...chain, autoExtractor] : chain;
}
