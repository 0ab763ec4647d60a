// Turns the HTML report's script and style sheet into strings, with the licences of the packages inside the script.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const folder = 'src/report/html';
const FLAME_GRAPH = 'node_modules/d3-flame-graph';
const settings = { bundle: true, minify: true, write: false, metafile: true, legalComments: 'none', target: 'es2022' };

/** The folders of the packages that left code in a bundle. */
function bundledPackages({ outputs }) {
  const files = Object.entries(Object.values(outputs)[0].inputs).filter(([, input]) => input.bytesInOutput > 0);
  return [...new Set(files.flatMap(([path]) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []))].sort();
}

const manifestOf = (packageFolder) => JSON.parse(readFileSync(`${packageFolder}/package.json`, 'utf8'));

/** Published builds inline some of their dependencies, where no bundler sees them, so every dependency counts. */
function withDependencies(packageFolders) {
  const found = new Set(packageFolders);
  for (const parent of found) {
    for (const name of Object.keys(manifestOf(parent).dependencies ?? {})) {
      found.add([`${parent}/node_modules/${name}`, `node_modules/${name}`].find(existsSync));
    }
  }
  return [...found];
}

/** Each distinct licence text once, under the names of the packages that it covers. */
function notices(packageFolders) {
  const namesByText = new Map();
  for (const packageFolder of packageFolders) {
    const { name } = manifestOf(packageFolder);
    const file = readdirSync(packageFolder).find((entry) => /^licen[cs]e/i.test(entry));
    if (!file) throw new Error(`${name} is bundled into the HTML report but has no licence file`);
    const text = readFileSync(`${packageFolder}/${file}`, 'utf8').trim();
    namesByText.set(text, [...(namesByText.get(text) ?? []), name]);
  }
  return [...namesByText].map(([text, names]) => `${names.join(', ')}\n\n${text}`).join('\n\n\n');
}

// The flame graph's library imports a style sheet, which neither Node nor a shadow root can use: ours takes its place.
const flameGraph = await build({
  stdin: {
    contents:
      "export { default as flamegraph } from './dist/d3-flamegraph.es.js'; export { select } from 'd3-selection';",
    resolveDir: FLAME_GRAPH,
  },
  bundle: true,
  write: false,
  format: 'esm',
  packages: 'external',
  loader: { '.css': 'empty' },
});
// It also imports a package that it does not use, of which bundlers warn.
const flameCode = flameGraph.outputFiles[0].text.replace('import "d3-dispatch";', '');
writeFileSync(`${folder}/flame-graph.generated.ts`, `// @ts-nocheck\n${flameCode}`);

const [script, styles] = await Promise.all([
  build({ ...settings, entryPoints: [`${folder}/page-script.ts`], format: 'iife' }),
  build({ ...settings, entryPoints: [`${folder}/styles/index.css`] }),
]);
const licences = notices(withDependencies([...bundledPackages(script.metafile), FLAME_GRAPH])).replaceAll('*/', '* /');
const strings = {
  pageScript: script.outputFiles[0].text,
  styleSheet: styles.outputFiles[0].text,
  licenceComment: `/*! This file holds code from Observable Plot, d3-flame-graph and other packages, under these licences.\n\n${licences}\n*/`,
};

for (const [name, text] of Object.entries(strings)) {
  if (/<\/script|<\/style|<!--/i.test(text)) throw new Error(`${name} holds text that would end its HTML element`);
}
const lines = Object.entries(strings).map(
  ([name, text]) => `export const ${name}: string = ${JSON.stringify(text)};\n`,
);
writeFileSync(`${folder}/assets.generated.ts`, lines.join(''));
