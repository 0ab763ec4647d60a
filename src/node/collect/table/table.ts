import { type Cell, type Cells, cellsAgree, NO_VALUE, type Row, textCell } from '../values/cell.js';
import { isPlainNumber } from '../values/numbers.js';
import type { Warnings } from '../warnings.js';
import { compareNaturally } from './natural-order.js';

/** The last column, named as mcollector names it. */
const PATH_COLUMN = 'data-file-path';

/** What `collect` found. A row has a cell for each column, undefined where the value is missing. */
export interface Table {
  columns: string[];
  rows: (Cell | undefined)[][];
}

/** The cells that one source, the sweep's parameters or an extractor, gives to a row. */
export interface Part {
  /** Ends the name of a column that must be told from another source's: `seed.output`. */
  source: string;
  cells: Cells;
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
  const sourcesByKey = findSources(findings, selection);
  const renamed = renameClashes(findings, sourcesByKey, selection, warnings);
  const columnOf = (source: string, key: string) => renamed.get(source)?.get(key) ?? key;

  const names = new Set<string>();
  for (const [key, sources] of sourcesByKey) {
    for (const name of [key, ...[...sources].map((source) => columnOf(source, key))]) {
      if (isSelected(key, selection) || selection.keys?.includes(name)) names.add(name);
    }
  }
  names.delete(PATH_COLUMN);
  const columns = [...names, PATH_COLUMN].filter((name) => !selection.ignore?.includes(name));

  const indexes = new Map(columns.map((name, index) => [name, index]));
  const rows = findings.map(({ path, parts }) => {
    const row = columns.map((name) => (name === PATH_COLUMN ? textCell(path, true) : undefined));
    for (const { source, cells } of parts) {
      for (const [key, cell] of cells) {
        const index = indexes.get(columnOf(source, key));
        if (index !== undefined && cell !== NO_VALUE) row[index] ??= cell;
      }
    }
    return row;
  });
  return { columns, rows };
}

/** The sources that give each key. Keys are in the order of their columns. */
function findSources(findings: readonly Finding[], { keys = [] }: Selection): Map<string, Set<string>> {
  const sourcesByKey = new Map(keys.map((key) => [key, new Set<string>()]));
  for (const { parts } of findings) {
    for (const { source, cells } of parts) {
      for (const [key] of cells) {
        if (!sourcesByKey.get(key)?.add(source)) sourcesByKey.set(key, new Set([source]));
      }
    }
  }
  return sourcesByKey;
}

/** New column names, by source and key. */
function renameClashes(
  findings: readonly Finding[],
  sourcesByKey: ReadonlyMap<string, Set<string>>,
  selection: Selection,
  warnings: Warnings,
) {
  const renamed = new Map<string, Map<string, string>>();
  const mayClash = [...sourcesByKey].some(([key, sources]) => sources.size > 1 || key === PATH_COLUMN);
  if (!mayClash) return renamed;
  const taken = new Set([...sourcesByKey].filter(([, sources]) => sources.size > 0).map(([key]) => key));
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
  const compareRows = (a: Table['rows'][number], b: Table['rows'][number]) => {
    for (let i = 0; i < columns.length; i++) {
      const order = compareCells(a[i], b[i]);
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
