// Completes dist/ with what rollup does not write: the types, and the command's permissions.
import { chmodSync, copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { publicDeclarations } from './public-declarations.js';

const declarations = publicDeclarations();

// TypeScript takes a declaration's module format from the nearest package.json, so `require` needs a copy.
for (const [folder, type] of Object.entries({ 'dist/types': 'module', 'dist/types-cjs': 'commonjs' })) {
  for (const file of declarations) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    copyFileSync(join('build/types', file), join(folder, file));
  }
  writeFileSync(join(folder, 'package.json'), `{ "type": "${type}" }\n`);
}

chmodSync('dist/cli.js', 0o755);
