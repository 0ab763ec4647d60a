import { entryNamer, fillRow, mixedLabels } from '../entries/name-entries.js';
import { optionFor, quoteLine } from '../entries/passed-over.js';
import { type Reading, readEntries } from '../entries/read-entries.js';
import { forEachLine } from '../logs/lines.js';
import { forEachAssignment, type KeyRules } from '../syntax/assignments.js';
import type { Row } from '../values/cell.js';
import type { Extractor, ExtractorContext } from './extractor.js';

/** What the rest of the chain means for `auto`. */
export interface AutoOptions {
  /** Whether `json` is in the chain, and so reads the objects. */
  skipsObjects: boolean;
  /** Whether to point out lines of figures that gave none. */
  hints: boolean;
}

/** Gives one row of all that a file says. Its columns are named in `finish`, once every file has been seen. */
export function autoExtractor({ skipsObjects, hints }: AutoOptions): Extractor {
  const files: (Omit<Reading, 'isPartial'> & { row: Row; warn: ExtractorContext['warn'] })[] = [];
  return {
    source: 'output',
    extract(text, { keyRules, warn }) {
      const { keys, weirdKeywords } = keyRules;
      const { entries, passedOver } = readEntries(text, { keys, weirdKeywords, skipsObjects });
      const file = { entries, passedOver, row: new Map(), warn };
      files.push(file);
      return { rows: [file.row], rest: () => withoutAssignments(text, keyRules) };
    },
    finish(selection) {
      const texts = files.map(({ entries }) => entries);
      const nameOf = entryNamer(texts, selection);
      // First, as a log can have a screenful of other warnings.
      const example = files.find(({ passedOver }) => passedOver?.hasUnit) ?? files.find(({ passedOver }) => passedOver);
      const names = new Set(selection.keys && texts.flatMap((entries) => entries.map(nameOf)));
      if (hints && example?.passedOver && !selection.keys?.every((key) => names.has(key))) {
        const { line } = example.passedOver;
        example.warn(`lines such as ${quoteLine(line)} look like figures, but were not read; try ${optionFor(line)}`);
      }
      for (const { entries, row, warn } of files) fillRow(row, entries, nameOf, warn);
      if (!selection.keys)
        for (const [file, message, key] of mixedLabels(texts, nameOf)) files[file].warn(message, key);
    },
  };
}

function withoutAssignments(text: string, keyRules: KeyRules): string {
  const kept: string[] = [];
  let keptFrom = 0;
  forEachLine(text, (line, offset) => {
    forEachAssignment(line, keyRules, ({ start, end }) => {
      kept.push(text.slice(keptFrom, offset + start));
      keptFrom = offset + end;
    });
  });
  return kept.join('') + text.slice(keptFrom);
}
