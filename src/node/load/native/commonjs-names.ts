// Node and Deno guess a CommonJS module's exports from its text, and miss those that it computes. Bundlers, Bun and
// tsx let all of them be imported by name, and so does a facade: a small ES module in front of the real one.
import { pathToFileURL } from 'node:url';
import { isFile } from '../../files/nearest-file.js';
import type { Edge } from '../find/scan.js';
import { isInstalled } from '../installed.js';
import { nothingTaken, type Taken } from '../read/links.js';
import { outlineOf, takenFrom } from '../read/outline.js';
import { loaderOf, readSource, SCRIPT } from '../source-text.js';
import { declaredFormat, formatOfTyped, hasModuleSyntax } from '../translate/module-format.js';
import { type Exports, probeExports } from './commonjs-probe.js';
import type { Scanned } from './scanned.js';

/** Whether the text of an import's target leaves any doubt that the import gets what it asks for. */
function isDoubtful({ importer, target }: Edge, taken: Taken): boolean {
  if (target.endsWith('.node')) return true;
  if (!SCRIPT.test(target) || !isFile(target) || declaredFormat(target) === 'module') return false;
  const { text } = readSource(target);
  if (loaderOf(target) !== 'js') return formatOfTyped(target, text) === 'commonjs';
  const plainlyExported = (name: string): boolean => name === 'default' || text.includes(`\nexports.${name} =`);
  const mayUnwrap =
    taken.names.includes('default') && declaredFormat(importer) !== 'module' && /__esModule|require\(/.test(text);
  return Boolean(taken.whole || mayUnwrap || !taken.names.every(plainlyExported)) && !hasModuleSyntax(text);
}

/**
 * Whether a default import means `exports.default`, as it does to TypeScript outside "type": "module". To Node it is
 * `exports` itself, so a file that uses it as that keeps it.
 */
function meansInnerDefault({ importer, target }: Edge, text: string, taken: Taken, found: Exports): boolean {
  if (!found.compiled || !found.names.includes('default')) return false;
  const { members, called } = outlineOf(importer, text);
  if (/\.cts$/i.test(target)) return ![...members].some((member) => member.endsWith('.default'));
  if (declaredFormat(importer) === 'module' || !taken.names.includes('default')) return false;
  const used = [...members]
    .map((member) => member.split('.'))
    .flatMap(([owner, key]) => (owner === taken.defaultAs ? key : []));
  if (used.includes('default')) return false;
  const isCalled = !!taken.defaultAs && called.has(taken.defaultAs);
  return loaderOf(importer) !== 'js' || isCalled || used.some((key) => !found.names.includes(key));
}

function facadeOf(edge: Edge, text: string, taken: Taken, found: Exports): string | null {
  const missed = found.hidden.filter((name) => name !== 'default' && (taken.whole || taken.names.includes(name)));
  const unwrapped = meansInnerDefault(edge, text, taken, found);
  if (missed.length === 0 && !unwrapped) return null;
  const url = JSON.stringify(pathToFileURL(edge.target));
  return [
    `import all from ${url};`,
    `export * from ${url};`,
    `export default all${unwrapped ? '.default' : ''};`,
    ...missed.map(
      (name, i) => `const _${i} = all[${JSON.stringify(name)}]; export { _${i} as ${JSON.stringify(name)} };`,
    ),
  ].join('\n');
}

/** The code of a facade for each import of CommonJS that needs one. */
export async function commonjsFacades(scanned: Scanned): Promise<[Edge, string][]> {
  const { graph, imported } = scanned;
  const doubtful = graph.edges.flatMap((edge) => {
    const text = graph.texts.get(edge.importer);
    if (text === undefined || edge.kind.startsWith('require') || /\.cts$/i.test(edge.importer)) return [];
    // A script that is only named may never run, and then neither may the project's modules that it imports.
    if (!imported.has(edge.importer) && !isInstalled(edge.target)) return [];
    const taken =
      edge.kind === 'dynamic-import'
        ? { ...nothingTaken(), whole: true }
        : takenFrom({ path: edge.importer, text }, edge.specifier);
    return isDoubtful(edge, taken) ? [{ edge, text, taken }] : [];
  });
  if (doubtful.length === 0) return [];
  const found = await probeExports([...new Set(doubtful.map(({ edge }) => edge.target))], scanned);
  return doubtful.flatMap(({ edge, text, taken }): [Edge, string][] => {
    const code = found[edge.target] && facadeOf(edge, text, taken, found[edge.target]);
    return code ? [[edge, code]] : [];
  });
}
