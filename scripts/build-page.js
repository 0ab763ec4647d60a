// Turns the HTML report's script and style sheet into strings, with the licences of the packages inside the script.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const folder = 'src/report/html';
const settings = { bundle: true, minify: true, write: false, metafile: true, legalComments: 'none', target: 'es2022' };

/** The folders of the packages that left code in a bundle. */
function bundledPackages({ outputs }) {
  const files = Object.entries(Object.values(outputs)[0].inputs).filter(([, input]) => input.bytesInOutput > 0);
  return [...new Set(files.flatMap(([path]) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []))].sort();
}

function noticeOf(packageFolder) {
  const { name, version } = JSON.parse(readFileSync(`${packageFolder}/package.json`, 'utf8'));
  const file = readdirSync(packageFolder).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file) throw new Error(`${name} is bundled into the HTML report but has no licence file`);
  return `${name} ${version}\n\n${readFileSync(`${packageFolder}/${file}`, 'utf8').trim()}`;
}

const [script, styles] = await Promise.all([
  build({ ...settings, entryPoints: [`${folder}/page.ts`], format: 'iife' }),
  build({ ...settings, entryPoints: [`${folder}/styles/index.css`] }),
]);
const notices = bundledPackages(script.metafile).map(noticeOf);
const strings = {
  pageScript: script.outputFiles[0].text,
  styleSheet: styles.outputFiles[0].text,
  licenceComment: `/*! The charts are drawn by these packages, under these licences.\n\n${notices.join('\n\n\n').replaceAll('*/', '* /')}\n*/`,
};

for (const [name, text] of Object.entries(strings)) {
  if (/<\/script|<\/style|<!--/i.test(text)) throw new Error(`${name} holds text that would end its HTML element`);
}
const lines = Object.entries(strings).map(
  ([name, text]) => `export const ${name}: string = ${JSON.stringify(text)};\n`,
);
writeFileSync(`${folder}/assets.generated.ts`, lines.join(''));
