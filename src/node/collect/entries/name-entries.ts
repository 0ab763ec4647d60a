/**
 * Names the columns of entries. A key is its own name until one text has it in two places. From then on it takes as
 * much of its label and headings as tells them apart, in every text alike: `read IOPS` and `write IOPS`.
 */
import { groupBy } from '../../../result/group.js';
import type { Selection } from '../table/table.js';
import type { Row } from '../values/cell.js';
import type { Entry } from './entries.js';

/** Enough labels to show the pattern. */
const MOST_QUOTED = 4;

/** Says something about a column of one text. */
export type WarnOfKey = (message: string, key: string) => void;

/** An entry's possible names, from its key alone to all that is known of it. */
function namesOf({ key, qualifier, headings, remark }: Entry): string[] {
  const names = [key];
  for (const word of [qualifier, ...headings]) if (word) names.push(`${word} ${names.at(-1)}`);
  if (remark) names.push(`${names.at(-1)} ${remark}`);
  return names;
}

function nameAt(entry: Entry, depth: number): string {
  if (depth === 0) return entry.key;
  const names = namesOf(entry);
  return names[Math.min(depth, names.length - 1)];
}

/** The least depth at which the entries of one key in one text have as many names as they can have. */
function depthFor(namesakes: Entry[]): number {
  const countAt = (depth: number) => new Set(namesakes.map((entry) => nameAt(entry, depth))).size;
  const most = countAt(Number.POSITIVE_INFINITY);
  let depth = 0;
  while (countAt(depth) < most) depth++;
  return depth;
}

/** Gives the function that names the entries of these texts. A key that the selection names stays that key. */
export function entryNamer(texts: readonly Entry[][], { keys, ignore }: Selection = {}): (entry: Entry) => string {
  const depths = new Map<string, number>();
  for (const entries of texts) {
    for (const namesakes of groupBy(entries, ({ key }) => key)) {
      const [{ key }] = namesakes;
      if (namesakes.length > 1) depths.set(key, Math.max(depths.get(key) ?? 0, depthFor(namesakes)));
    }
  }
  return (entry) => {
    const chosen = keys && namesOf(entry).findLast((name) => keys.includes(name));
    if (chosen !== undefined || ignore?.includes(entry.key)) return chosen ?? entry.key;
    // A number names nothing by itself.
    return nameAt(entry, depths.get(entry.key) ?? Number(/^\d+$/.test(entry.key)));
  };
}

/** Puts the entries of one text in an empty row. Of two with one name, the later is kept. */
export function fillRow(row: Row, entries: Entry[], nameOf: (entry: Entry) => string, warn?: WarnOfKey): Row {
  for (const entry of entries) row.set(nameOf(entry), entry.cell);
  // Grouping is slow, and most texts say everything once.
  if (row.size === entries.length && !entries.some(({ repeated }) => repeated)) return row;
  for (const same of groupBy(entries, nameOf)) {
    const name = nameOf(same[0]);
    row.set(name, same.reduce((last, entry) => (entry.order > last.order ? entry : last)).cell);
    if (same.length === 1 && !same[0].repeated) continue;
    const labels = [...new Set(same.map((entry) => `"${nameAt(entry, depthFor(same))}"`))];
    const choice =
      labels.length > 1 ? ` (to choose, give --keys one of ${labels.slice(0, MOST_QUOTED).join(', ')})` : '';
    warn?.(`"${name}" is assigned more than once; the last value is kept${choice}`, name);
  }
  return row;
}

/** Says where one column holds what different texts label differently, as `read time` and `write time`. */
export function* mixedLabels(
  texts: readonly Entry[][],
  nameOf: (entry: Entry) => string,
): Generator<[text: number, message: string, key: string]> {
  const firstLabels = new Map<string, string>();
  const said = new Set<string>();
  for (const [text, entries] of texts.entries()) {
    for (const entry of entries) {
      if (!entry.qualifier || !entry.cell.literal || nameOf(entry) !== entry.key || said.has(entry.key)) continue;
      const label = nameAt(entry, 1);
      const first = firstLabels.get(entry.key) ?? label;
      firstLabels.set(entry.key, first);
      if (first.replace(/\d/g, '') === label.replace(/\d/g, '')) continue;
      said.add(entry.key);
      yield [
        text,
        `"${entry.key}" holds "${label}" here and "${first}" elsewhere; -w gives each label a column`,
        entry.key,
      ];
    }
  }
}
