import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

/** File contents by relative path. */
export type Files = Record<string, string | Uint8Array>;

/** Makes a folder of files that lasts for the running test. */
export function scratchFolder(files: Files): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'sweepbench-test-')));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
