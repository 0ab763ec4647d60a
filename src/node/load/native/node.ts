import { dirname, resolve } from 'node:path';
import { groupBy } from '../../../result/group.js';
import { isFile } from '../../files/nearest-file.js';
import { computedImports } from '../find/named-files.js';
import type { Edge } from '../find/scan.js';
import { isInstalled } from '../installed.js';
import type { Redirects, Repairs } from '../program.js';
import { loaderOf, SCRIPT } from '../source-text.js';
import { translateAhead } from '../translate/cache.js';
import { draftOf } from '../translate/draft.js';
import type { ModuleFormat } from '../translate/module-format.js';
import { readableTsconfigOf } from '../tsconfig.js';
import { writeFacades } from './facades.js';
import { redirectsOf, type Scanned } from './scanned.js';

/** Whether Node may fail to find an import's target by itself. */
function isInexact({ importer, specifier, target, substituted }: Edge): boolean {
  if (specifier.startsWith('.')) return !isFile(resolve(dirname(importer), specifier));
  const aliased = !isInstalled(target) && readableTsconfigOf(importer)?.candidatesFor(specifier).length;
  return substituted || Boolean(aliased);
}

/** The ES modules that the bench file's import statements lead to. */
function loadedWith({ path, graph }: Scanned, formats: Map<string, ModuleFormat>): string[] {
  const statements = groupBy(
    graph.edges.filter(({ kind }) => kind === 'import-statement'),
    (edge) => edge.importer,
  );
  const byImporter = new Map(statements.map((edges) => [edges[0].importer, edges]));
  const isModule = (file: string): boolean => formats.get(file) !== 'commonjs';
  const reached = new Set([path].filter(isModule));
  for (const file of reached)
    for (const { target } of byImporter.get(file) ?? []) if (isModule(target)) reached.add(target);
  return [...reached];
}

/** Whether an `import()`, or an import in what it leads to, needs the hooks. */
function needsHooksLate({ graph }: Scanned, repaired: string[], redirects: Redirects): boolean {
  const late = graph.edges.filter(({ kind }) => kind === 'dynamic-import');
  const reached = new Set(late.map(({ target }) => target));
  for (const file of reached) for (const edge of graph.edges) if (edge.importer === file) reached.add(edge.target);
  return (
    late.some((edge) => isInexact(edge) || redirects[edge.importer]?.[edge.specifier]) ||
    [...repaired, ...Object.keys(redirects)].some((path) => reached.has(path))
  );
}

function hookedFor(
  scanned: Scanned,
  translated: string[],
  repaired: string[],
  redirects: Redirects,
): Repairs['hookedFor'] {
  if (repaired.length + Object.keys(redirects).length === 0) return undefined;
  // An `import()` of a path that is put together may lead to any of the project's files.
  const mayNeedLate = [...scanned.graph.texts].flatMap(computedImports).some((start) => start.startsWith('.'));
  if (mayNeedLate || needsHooksLate(scanned, repaired, redirects)) return 'more';
  if (translated.length === repaired.length && translated.join() === scanned.path && !redirects[scanned.path])
    return 'file';
  // `require` may get another build of a package, and sees a default export otherwise.
  const isOwn = ({ target, specifier }: Edge): boolean => translated.includes(target) || specifier === 'sweepbench';
  return scanned.graph.edges.every((edge) => edge.kind !== 'import-statement' || isOwn(edge)) ? 'imports' : 'more';
}

/** Translates what Node cannot read, and says whether its workers need hooks at all. */
export async function repairsForNode(scanned: Scanned): Promise<Repairs> {
  const { graph, substitutes, cache } = scanned;
  const scripts = [...graph.texts].filter(([path]) => SCRIPT.test(path));
  const required = graph.edges.filter(({ kind }) => kind === 'require-call');
  const imports = graph.edges.filter(({ kind }) => !kind.startsWith('require'));
  const imported = new Set([
    ...scripts.map(([path]) => path),
    ...imports.filter(({ attributed }) => !attributed).map(({ target }) => target),
  ]);
  const formats = new Map<string, ModuleFormat>();
  await Promise.all(
    [...imported].map(async (path) => {
      const translation = await translateAhead(cache, path, 'import');
      const viaRequire = translation?.format === 'commonjs' || required.some(({ target }) => target === path);
      if (translation && viaRequire) await translateAhead(cache, path, 'require');
      if (translation) formats.set(path, translation.format);
    }),
  );
  const facades = await writeFacades(scanned);
  const repaired = [...formats.keys(), ...imports.filter(isInexact).map(({ importer }) => importer)];
  const redirects = redirectsOf(facades);
  const isRepaired = repaired.length + facades.length > 0;
  return {
    substitutes,
    redirects,
    copies: {},
    plain: scripts.map(([path]) => path).filter((path) => loaderOf(path) === 'js' && !draftOf(path, 'import', cache)),
    esModules: loadedWith(scanned, formats).filter((path) => formats.has(path) && SCRIPT.test(path)),
    // Nothing but hooks can tell which module a computed name leads to.
    hooks: isRepaired || scripts.flatMap(computedImports).length > 0,
    hookedFor: hookedFor(scanned, [...formats.keys()], repaired, redirects),
    // A thread that runs plain JavaScript starts sooner without them, as it does outside the benchmark.
    inherited: repaired.some((path) => !scanned.imported.has(path)),
  };
}
