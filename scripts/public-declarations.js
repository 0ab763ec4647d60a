import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const ENTRIES = ['index', 'report/html/index', 'node/index', 'vitest/index'];

/** The declaration files in build/types that the public entries reach. */
export function publicDeclarations() {
  const files = new Set(ENTRIES.map((entry) => `${entry}.d.ts`));
  for (const file of files) {
    const text = readFileSync(join('build/types', file), 'utf8');
    for (const [, path] of text.matchAll(/(?:from |import\()['"](\..*?)\.js['"]/g))
      files.add(join(dirname(file), `${path}.d.ts`));
  }
  return [...files];
}
