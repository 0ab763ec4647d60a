import { autoExtractor } from './auto.js';
import { csvExtractor } from './csv.js';
import type { Extractor } from './extractor.js';
import { jsonExtractor } from './json.js';
import { matchExtractor } from './match.js';
import { loadUserModule } from './user-module.js';

/** The built-in extractors, by the name that `--extractor` takes. Each is made for a chain of these names and patterns. */
export const EXTRACTORS: ReadonlyMap<string, (names: readonly string[], patterns: readonly string[]) => Extractor> =
  new Map([
    ['auto', autoFor],
    ['csv', () => csvExtractor],
    ['json', () => jsonExtractor],
  ]);

/** Whoever brings patterns or other extractors has already chosen what to read, and needs no hint. */
function autoFor(names: readonly string[], patterns: readonly string[]): Extractor {
  const hints = patterns.length === 0 && names.every((name) => name === 'auto');
  return autoExtractor({ skipsObjects: names.includes('json'), hints });
}

/** The chain for some names and module paths. The patterns of `--match` go first. */
export async function loadExtractors(names: readonly string[], patterns: readonly string[] = []): Promise<Extractor[]> {
  const chain: Extractor[] = patterns.length > 0 ? [matchExtractor(patterns)] : [];
  for (const name of new Set(names)) {
    const extractor = EXTRACTORS.get(name)?.(names, patterns) ?? (await loadUserModule(name, [...EXTRACTORS.keys()]));
    // Two modules of one name would otherwise share the column for their clashes.
    const isTaken = chain.some(({ source }) => source === extractor.source);
    chain.push(isTaken ? { ...extractor, source: `${extractor.source}-${chain.length + 1}` } : extractor);
  }
  const lacksAuto = chain.some((extractor) => extractor.joinsAssignments) && !names.includes('auto');
  return lacksAuto ? [...chain, autoFor(names, patterns)] : chain;
}
