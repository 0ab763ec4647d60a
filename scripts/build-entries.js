// Completes dist/ with what rollup does not write: the types, and the entries for `require`.
import { chmodSync, copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const ENTRIES = { index: 'index', html: 'report/html/index', node: 'node/index' };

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

// Node 20.19 can require an ES module, so `import` and `require` share one copy of the library.
for (const name of Object.keys(ENTRIES))
  writeFileSync(`dist/${name}.cjs`, `module.exports = require('./${name}.js');\n`);

chmodSync('dist/cli.js', 0o755);
