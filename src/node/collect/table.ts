import { type Cell, cellsAgree, NO_VALUE, type Row, textCell } from './cell.js';
import { compareNaturally } from './natural-order.js';
import { isPlainNumber } from './numbers.js';
import type { Warnings } from './warnings.js';

/** The last column, named as mcollector names it. */
export const PATH_COLUMN = 'data-file-path';

/** What `collect` found. A row lacks the columns it has no value for. */
export interface Table {
  columns: string[];
  rows: Row[];
}

/** The cells that one source, the sweep's parameters or an extractor, gives to a row. */
export interface Part {
  /** Ends the name of a column that must be told from another source's: `seed.output`. */
  source: string;
  cells: Row;
}

/** A row before its parts are joined. */
export interface Finding {
  path: string;
  parts: Part[];
}

/** Which keys become columns. */
export interface Selection {
  /** These alone, in this order. */
  keys?: readonly string[];
  ignore?: readonly string[];
}

/** Whether a key is wanted as a column. */
export function isSelected(key: string, { keys, ignore }: Selection): boolean {
  return (keys?.includes(key) ?? true) && !ignore?.includes(key);
}

/** Joins each finding's parts into a row. Parts that disagree on a key anywhere get a column each in every row. */
export function buildTable(findings: readonly Finding[], selection: Selection, warnings: Warnings): Table {
  const renamed = renameClashes(findings, selection, warnings);
  const columnsByKey = new Map((selection.keys ?? []).map((key) => [key, new Set([key])]));
  const rows = findings.map(({ path, parts }) => {
    const row: Row = new Map([[PATH_COLUMN, textCell(path, true)]]);
    for (const { source, cells } of parts) {
      for (const [key, cell] of cells) {
        const column = renamed.get(source)?.get(key) ?? key;
        if (row.has(column)) continue;
        if (cell !== NO_VALUE) row.set(column, cell);
        columnsByKey.set(key, (columnsByKey.get(key) ?? new Set<string>()).add(column));
      }
    }
    return row;
  });
  const columns = [...columnsByKey]
    .flatMap(([key, names]) =>
      [...names].filter((name) => isSelected(key, selection) || selection.keys?.includes(name)),
    )
    .filter((name) => name !== PATH_COLUMN && !selection.ignore?.includes(name));
  return { columns: [...new Set(columns), ...(selection.ignore?.includes(PATH_COLUMN) ? [] : [PATH_COLUMN])], rows };
}

/** New column names, by source and key. */
function renameClashes(findings: readonly Finding[], selection: Selection, warnings: Warnings) {
  const renamed = new Map<string, Map<string, string>>();
  const taken = new Set<string>();
  for (const { parts } of findings) for (const { cells } of parts) for (const key of cells.keys()) taken.add(key);
  for (const { path, parts } of findings) {
    const earlier: Row = new Map([[PATH_COLUMN, textCell(path, true)]]);
    for (const { source, cells } of parts) {
      for (const [key, cell] of cells) {
        if (cell === NO_VALUE) continue;
        const first = earlier.get(key);
        if (!first) earlier.set(key, cell);
        if (!first || cellsAgree(first, cell)) continue;
        let column = renamed.get(source)?.get(key);
        if (column === undefined) {
          column = `${key}.${source}`;
          while (taken.has(column)) column += '_';
          taken.add(column);
          renamed.set(source, (renamed.get(source) ?? new Map<string, string>()).set(key, column));
        }
        if (isSelected(key, selection)) warnings.add(path, `"${key}" has two values; the second is in "${column}"`);
      }
    }
  }
  return renamed;
}

/** Sorts by the first column, then the next: numbers by value, then text in natural order, then missing values. */
export function sortTable({ columns, rows }: Table): Table {
  const compareRows = (a: Row, b: Row) => {
    for (const column of columns) {
      const order = compareCells(a.get(column), b.get(column));
      if (order !== 0) return order;
    }
    return 0;
  };
  return { columns, rows: rows.toSorted(compareRows) };
}

function compareCells(a: Cell | undefined, b: Cell | undefined): number {
  if (!a || !b) return Number(!a) - Number(!b);
  const [aIsNumber, bIsNumber] = [isPlainNumber(a.text), isPlainNumber(b.text)];
  if (aIsNumber && bIsNumber) return Number(a.text) - Number(b.text);
  return Number(bIsNumber) - Number(aIsNumber) || compareNaturally(a.text, b.text);
}
