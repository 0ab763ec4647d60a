import { fileURLToPath } from 'node:url';
import { versionOf } from '../find/runtime-version.js';
import type { Runtime } from '../find/runtimes.js';
import type { Edge } from '../find/scan.js';
import { isInstalled } from '../installed.js';
import { NO_REPAIRS, type Repairs } from '../program.js';
import { loaderOf, SCRIPT } from '../source-text.js';
import { borrows } from '../translate/draft.js';
import { hasModuleSyntax } from '../translate/module-format.js';
import { readableTsconfigOf } from '../tsconfig.js';
import { dependsOnTsconfig, isMisread, writeCopies } from './copies.js';
import { denoConfigsOf } from './deno-config.js';
import type { DenoGraph } from './deno-graph.js';
import { writeFacades } from './facades.js';
import { redirectsOf, type Scanned } from './scanned.js';

/** Deno ignores most of a tsconfig. A project with a deno.json is written for that, and any other is not. */
async function needsCopy(path: string, text: string, { cache }: Scanned): Promise<boolean> {
  if (!SCRIPT.test(path)) return false;
  const isModule = (): boolean => (loaderOf(path) === 'js' ? hasModuleSyntax(text) : /\b(import|export)\b/.test(text));
  if (isMisread(path, cache) || (borrows(path, text) && isModule())) return true;
  const options = denoConfigsOf(path).length === 0 && readableTsconfigOf(path)?.compilerOptions;
  // Decorators' metadata would be lost in translation, and Deno does write that.
  return options ? !options.emitDecoratorMetadata && dependsOnTsconfig(path, text) : false;
}

/** The flags that Deno needs for a program. Each changes a little else too, so neither is given without need. */
export function denoFlags(runtime: Runtime, { incomplete }: DenoGraph): string[] {
  return [
    // Before 2.8, nothing else lets a program have its garbage collected.
    ...(/^2\.[0-7]\./.test(versionOf(runtime) ?? '') ? ['--v8-flags=--expose-gc'] : []),
    // An import of types alone is dropped before the scan can redirect it, but Deno still wants to find the file.
    ...(incomplete ? ['--unstable-sloppy-imports'] : []),
  ];
}

/** Finds the imports that Deno cannot follow by itself, and the files that it would misread. */
export async function repairsForDeno(scanned: Scanned, deno: DenoGraph): Promise<Repairs> {
  const { graph, substitutes } = scanned;
  const scripts: string[] = [];
  for (const [path, text] of graph.texts) if (await needsCopy(path, text, scanned)) scripts.push(path);
  const copies = await writeCopies(scripts, scanned);

  const imports = graph.edges.filter(({ kind, importer }) => !kind.startsWith('require') && !isInstalled(importer));
  const resolved = ({ importer, specifier }: Edge): string | undefined => deno.resolve(importer, specifier);
  const isData = ({ attributed, target }: Edge): boolean =>
    !attributed && !SCRIPT.test(target) && loaderOf(target) !== 'js';
  const data = await writeCopies([...new Set(imports.filter(isData).map(({ target }) => target))], scanned);

  /** Where an import must be led, if anywhere. A copy lies elsewhere, so its relative imports all must. */
  function destinationOf(edge: Edge): string | undefined {
    if (isData(edge)) return data[edge.target];
    const url = resolved(edge);
    if (!url || (edge.substituted && substitutes[edge.specifier].always)) return edge.target;
    const path = url.startsWith('file:') ? fileURLToPath(url) : undefined;
    return copies[edge.importer] || (path && copies[path]) ? (path ?? edge.target) : undefined;
  }
  const led = imports.flatMap((edge): [Edge, string][] => {
    const path = destinationOf(edge);
    return path ? [[edge, path]] : [];
  });
  // An import map may lead Deno to another package than the one in node_modules, which a facade would stand for.
  const edges = graph.edges.filter((edge) => resolved(edge)?.startsWith('file:') ?? true);
  const facades = await writeFacades({ ...scanned, graph: { ...graph, edges } });
  return { ...NO_REPAIRS, substitutes, redirects: redirectsOf([...led, ...facades]), copies };
}
