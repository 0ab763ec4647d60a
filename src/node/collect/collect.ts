import { loadExtractors } from './extractors/chain.js';
import type { Extractor } from './extractors/extractor.js';
import { checkEncoding } from './logs/decode-log.js';
import { type ListOptions, listFiles } from './logs/list-files.js';
import { readText } from './logs/read-text.js';
import { sweepParams } from './logs/sweep-params.js';
import type { KeyRules } from './syntax/assignments.js';
import { alignColumns } from './table/column-units.js';
import {
  buildTable,
  type Finding,
  isSelected,
  type Part,
  type Selection,
  sortTable,
  type Table,
} from './table/table.js';
import { hasSeparators } from './values/numbers.js';
import type { Warnings } from './warnings.js';

/** What to read, and which of it to keep. */
export interface CollectOptions extends ListOptions, KeyRules, Selection {
  /** Names of built-in extractors or paths of modules, in the order they run. */
  extractors?: readonly string[];
  /** Regular expressions whose named groups are columns. */
  match?: readonly string[];
  /** Of the files that are not Unicode; Latin-1 by default. */
  encoding?: string;
  sort?: boolean;
}

/** Reads files and folders into one table. Throws a `UsageError` for an input that cannot be read. */
export async function collect(paths: readonly string[], options: CollectOptions, warnings: Warnings): Promise<Table> {
  if (options.encoding !== undefined) checkEncoding(options.encoding);
  const extractors = await loadExtractors(options.extractors ?? ['auto'], options.match);
  const files = listFiles(paths, options, warnings);
  const params = sweepParams(files, warnings);
  const findings: Finding[] = [];
  for (const path of files) {
    const text = readText(path, options.encoding, (message) => warnings.add(path, message));
    if (text === null) {
      warnings.add(path, 'skipped: a binary file');
      continue;
    }
    const sweep: Part = { source: 'parameter', cells: params.get(path) ?? new Map() };
    for (const parts of await extractAll(text, path, extractors, options, warnings)) {
      findings.push({ path, parts: [sweep, ...parts] });
    }
  }
  for (const extractor of extractors) extractor.finish?.(options);
  warnOfSeparators(findings, options, warnings);
  const table = buildTable(findings, options, warnings);
  alignColumns(table, (row, message) => warnings.add(findings[row].path, message));
  if (
    findings.length > 0 &&
    findings.every(({ parts }) => parts.slice(1).every(({ cells }) => [...cells].length === 0))
  ) {
    warnings.add(
      paths[0],
      'no values were found: have the program print lines such as "bytes = 120", or use --extractor',
    );
  }
  for (const key of options.keys ?? []) {
    const index = table.columns.indexOf(key);
    if (index >= 0 && !table.rows.some((row) => row[index])) warnings.add('--keys', `no file has a value for "${key}"`);
  }
  return options.sort ? sortTable(table) : table;
}

/** Runs the chain on one file, and gives every combination of one row from each extractor that found any. */
async function extractAll(
  text: string,
  path: string,
  extractors: readonly Extractor[],
  options: CollectOptions,
  warnings: Warnings,
): Promise<Part[][]> {
  const warn = (message: string, key?: string) => {
    if (key === undefined || isSelected(key, options)) warnings.add(path, message);
  };
  let combinations: Part[][] = [[]];
  let remaining = () => text;
  for (const { source, extract } of extractors) {
    const { rows, rest } = await extract(remaining(), { path, keyRules: options, warn });
    remaining = rest;
    if (rows.length === 0) continue;
    combinations = combinations.flatMap((parts) => rows.map((cells) => [...parts, { source, cells }]));
  }
  return combinations;
}

function warnOfSeparators(findings: readonly Finding[], selection: Selection, warnings: Warnings): void {
  for (const { path, parts } of findings) {
    for (const { cells } of parts.slice(1)) {
      for (const [key, cell] of cells) {
        if (cell.literal || !hasSeparators(cell.text) || !isSelected(key, selection)) continue;
        warnings.add(
          path,
          `"${key}" has a decimal comma or a thousands separator, and is kept as text; try LC_ALL=C in the run`,
        );
      }
    }
  }
}
