import { detached } from '../../../result/detach.js';
import { groupBy } from '../../../result/group.js';
import { isKnownUnit } from '../../../result/unit-scales.js';
import { UsageError } from '../../usage-error.js';
import { type Cell, NO_VALUE, type Row, textCell } from '../values/cell.js';
import { splitQuantity, unitAfter } from '../values/quantity.js';
import type { Extractor } from './extractor.js';

/** More than any unit needs of the text after a number. */
const UNIT_CHARACTERS = 64;

/** Stands where a match was, and keeps the text on its two sides from reading as one assignment. */
const GAP = ' ; ';

interface Pattern {
  written: string;
  regex: RegExp;
  names: string[];
}

/**
 * Gives a row for each match, with a column for each named group. Patterns with the same names add to one list of
 * matches. Lists with different names stand side by side, and a list of one match is repeated in every row.
 */
export function matchExtractor(sources: readonly string[]): Extractor {
  const patterns = sources.map(compile);
  const alternatives = groupBy(patterns, ({ names }) => names.toSorted().join());
  return {
    source: 'match',
    extract(text, { warn }) {
      const lists = alternatives.map((same) => {
        const matches = same.flatMap(({ regex }) => [...text.matchAll(regex)]).filter((match) => match[0] !== '');
        if (matches.length === 0) warn(`nothing matches --match '${same[0].written}'`);
        return { names: same[0].names, matches: matches.sort((a, b) => a.index - b.index) };
      });
      const counts = new Set(lists.map(({ matches }) => matches.length));
      if ([...counts].filter((count) => count > 1).length > 1) {
        warn('the patterns of --match do not match equally often; check that the values in a row belong together');
      }
      const rows = Array.from({ length: Math.max(...counts) }, (_, i) => {
        const row: Row = new Map();
        for (const { names, matches } of lists) {
          const match = matches[matches.length === 1 ? 0 : i];
          for (const name of names) if ((row.get(name) ?? NO_VALUE) === NO_VALUE) row.set(name, cellOf(match, name));
        }
        return row;
      });
      const blank = (match: string) => match && GAP + match.replace(/[^\n]+/g, '');
      return { rows, rest: () => patterns.reduce((rest, { regex }) => rest.replace(regex, blank), text) };
    },
  };
}

function compile(written: string): Pattern {
  // Python and PCRE spell a named group with a P.
  const source = written.normalize().replaceAll('(?P<', '(?<');
  let regex: RegExp;
  try {
    // The Unicode flag refuses harmless escapes such as `\-`, so only patterns that need it get it.
    regex = new RegExp(source, /\\[pPu]\{/.test(source) ? 'dgmu' : 'dgm');
  } catch (error) {
    throw new UsageError(
      `--match '${written}' is not a regular expression: ${(error as Error).message.split(': ').at(-1)}`,
    );
  }
  const names = Object.keys(new RegExp(`|${source}`, regex.flags).exec('')?.groups ?? {});
  if (names.length === 0) {
    throw new UsageError(`--match '${written}' has no named group; each column needs one, as in 'took (?<time>\\S+)'`);
  }
  return { written, regex, names };
}

function cellOf(match: RegExpExecArray | undefined, name: string): Cell {
  const text = match?.groups?.[name]?.trim();
  const spans = match?.indices?.groups;
  if (!text || !spans) return NO_VALUE;
  const [number, captured] = splitQuantity(text) ?? [];
  if (number === undefined) return textCell(detached(text));
  const [, end] = spans[name];
  // A unit that another group holds must stay true of this number, so the number is not converted.
  const limit = Math.min(
    end + UNIT_CHARACTERS,
    ...Object.values(spans).flatMap((span) => (span?.[0] >= end ? span[0] : [])),
  );
  const [after] = match.input.slice(end, limit).split('\n');
  const attached = /^[\p{L}%/]*/u.exec(after)?.[0] ?? '';
  const unit = captured || unitAfter(after, attached.length, attached);
  return { ...textCell(detached(number)), ...(isKnownUnit(unit) && { unit: detached(unit) }) };
}
