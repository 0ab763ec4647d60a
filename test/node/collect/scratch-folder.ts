import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { type CollectOptions, collect } from '../../../src/node/collect/collect.js';
import { Warnings } from '../../../src/node/collect/warnings.js';

/** File contents by relative path. */
export type Files = Record<string, string | Uint8Array>;

/** Makes a folder of files that lasts for the running test. */
export function scratchFolder(files: Files): string {
  const folder = mkdtempSync(join(tmpdir(), 'collect-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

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
