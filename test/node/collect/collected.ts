import { join } from 'node:path';
import { type CollectOptions, collect } from '../../../src/node/collect/collect.js';
import { Warnings } from '../../../src/node/collect/warnings.js';
import { type Files, scratchFolder } from '../scratch-folder.js';

/** Collects some files. Gives the header and rows as `a|b`, without the path column and with `-` for no value. */
export async function collected(files: Files, options: CollectOptions = {}, names = ['.']) {
  const folder = scratchFolder(files);
  const warnings = new Warnings();
  const paths = names.map((name) => join(folder, name));
  const table = await collect(paths, options, warnings);
  const columns = table.columns.slice(0, -1);
  const rows = table.rows.map((row) => row.slice(0, -1).map((cell) => cell?.text ?? '-'));
  return { lines: [columns, ...rows].map((cells) => cells.join('|')), warnings: warnings.lines(false).join('\n') };
}
