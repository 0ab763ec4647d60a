// Completes dist/ with what rollup does not write: the types, and the command's permissions.
import { chmodSync, copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const ENTRIES = { index: 'index', html: 'report/html/index', node: 'node/index', vitest: 'vitest/index' };

/** The declaration files that the public entries reach. */
const declarations = new Set(Object.values(ENTRIES).map((entry) => `${entry}.d.ts`));
for (const file of declarations) {
  for (const [, path] of readFileSync(join('build/types', file), 'utf8').matchAll(
    /(?:from |import\()['"](\..*?)\.js['"]/g,
  )) {
    declarations.add(join(dirname(file), `${path}.d.ts`));
  }
}

// TypeScript takes a declaration's module format from the nearest package.json, so `require` needs a copy.
for (const [folder, type] of Object.entries({ 'dist/types': 'module', 'dist/types-cjs': 'commonjs' })) {
  for (const file of declarations) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    copyFileSync(join('build/types', file), join(folder, file));
  }
  writeFileSync(join(folder, 'package.json'), `{ "type": "${type}" }\n`);
}

chmodSync('dist/cli.js', 0o755);
