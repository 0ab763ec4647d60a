import { randomUUID } from 'node:crypto';
import { mkdirSync, realpathSync } from 'node:fs';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fileError } from '../files/file-error.js';
import { digestOf } from '../sweep/digest.js';
import { bundleBenchFile } from './bundle/bundle.js';
import { computedImports, filesAround, namedFiles } from './find/named-files.js';
import { versionOf } from './find/runtime-version.js';
import { isBrowser, type Runtime } from './find/runtimes.js';
import { type Graph, scan } from './find/scan.js';
import { isInstalled } from './installed.js';
import { repairsForBun } from './native/bun.js';
import { denoFlags, repairsForDeno } from './native/deno.js';
import { denoConfigsOf } from './native/deno-config.js';
import { denoGraphOf } from './native/deno-graph.js';
import { repairsForNode } from './native/node.js';
import type { Scanned } from './native/scanned.js';
import { NO_REPAIRS, type Program, type TranslationCache } from './program.js';
import { loaderOf, readSource, SCRIPT } from './source-text.js';
import { OWN_ENTRIES, type Substitutes } from './substitutes.js';
import { readableTsconfigOf } from './tsconfig.js';

/** What a file for another tool needs around it. */
export interface ForeignFile {
  substitutes: Substitutes;
  /** The project's scripts that run before it. */
  setupFiles: string[];
  /** Configuration that takes part. */
  relatedFiles: string[];
  /** Vite's variables, which are set in the environment too. */
  env?: Record<string, string>;
  /** Flags for Node. */
  execArgv: string[];
  /** Writes the module through which it is imported, and returns its path. `addressOf` says how that imports a file. */
  writeEntry(cache: TranslationCache, addressOf: (path: string) => string): string;
}

/** For which runtime, and where, a bench file is prepared. */
export interface Preparation {
  runtime: Runtime;
  /** A folder for the run's own files. */
  folder: string;
  signal: AbortSignal;
  /** Modules that take the place of packages, beside this package's own entries. */
  substitutes?: Substitutes;
  /** What the file needs, where it is another tool's. */
  foreign?: ForeignFile;
}

const substitutesOf = ({ substitutes, foreign }: Preparation): Substitutes => ({
  ...OWN_ENTRIES,
  ...substitutes,
  ...foreign?.substitutes,
});

/** Where a runtime's translations go. Those for other tools' files differ, and so are kept apart. */
export function cacheOf({ runtime, folder }: Preparation, foreign: boolean): TranslationCache {
  const path = join(realpathSync(folder), foreign ? `${runtime.name}-foreign` : runtime.name);
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw fileError('write', path, error);
  }
  if (runtime.name !== 'node') return { folder: path, target: 'esnext', foreign };
  return { folder: path, target: `node${versionOf(runtime) ?? process.versions.node}`, foreign };
}

/** Saved results and journals hold this digest, so it must stay as it is: files that it misses go in `relatedFiles`. */
function digestOfSources(texts: string[]): string {
  return digestOf(texts.map((text) => digestOf(text.replaceAll('\r\n', '\n'))).sort());
}

/** Extends a graph by the files that its scripts name, and by what those import. Returns the named files. */
async function followNames({ graph, runtime, substitutes }: Scanned, known: string[]): Promise<string[]> {
  const files = new Set(known);
  const read = new Set<string>();
  for (let fresh = known; ; ) {
    const roots = fresh.filter((path) => SCRIPT.test(path) && !graph.texts.has(path));
    if (roots.length > 0) await scan(roots, runtime.name, substitutes, graph);
    const unread = [...graph.texts].filter(([path]) => SCRIPT.test(path) && !read.has(path));
    if (unread.length === 0) return [...files];
    for (const [path] of unread) read.add(path);
    fresh = await namedFiles(unread);
    for (const path of fresh) files.add(path);
  }
}

/** esbuild knows no types, and so cannot write them into decorators' metadata. Deno and Bun can. */
function unsupportedIn({ graph, runtime }: Scanned, translated: string[]): string | undefined {
  const wanting = (runtime.name === 'node' ? [...graph.texts.keys()] : translated).find(
    (path) =>
      loaderOf(path).startsWith('ts') &&
      readableTsconfigOf(path)?.compilerOptions.emitDecoratorMetadata &&
      /^(?!\s*(\*|\/[/*]))[^'"`\n]*(?<![\w$])@[a-z_$]/im.test(graph.texts.get(path) ?? ''),
  );
  return wanting && `emitDecoratorMetadata is not supported: compile ${relative('.', wanting)} with tsc first`;
}

/** Prepares a bench file as one bundle: for a browser, or for a runtime that could not load it as it is. */
export async function prepareBundle(file: string, preparation: Preparation): Promise<Program> {
  const { runtime, foreign } = preparation;
  const cache = cacheOf(preparation, !!foreign);
  const entry = foreign?.writeEntry(cache, String);
  const bundle = await bundleBenchFile(
    entry ?? file,
    runtime.name,
    cache,
    substitutesOf(preparation),
    foreign?.env ?? process.env,
  );
  const { path, sourceMap, packages } = bundle;
  const sources = bundle.sources.filter((source) => source !== entry);
  const texts = sources.map((source): [string, string] => [source, readSource(source).text]);
  const named = await namedFiles(texts.filter(([source]) => SCRIPT.test(source)));
  return {
    file,
    path,
    digest: digestOfSources(texts.map(([, text]) => text)),
    sources,
    relatedFiles: [...named, ...(foreign?.relatedFiles ?? [])].filter((other) => !sources.includes(other)),
    packages,
    logPath: join(cache.folder, `${randomUUID()}.log`),
    cache,
    repairs: NO_REPAIRS,
    sourceMap,
  };
}

/** Prepares a bench file for a runtime. Node, Deno and Bun load its modules themselves; a browser gets a bundle. */
export async function prepareProgram(file: string, preparation: Preparation): Promise<Program> {
  const { runtime, signal, foreign } = preparation;
  if (isBrowser(runtime.name)) return prepareBundle(file, preparation);
  const path = realpathSync(file);
  const cache = cacheOf(preparation, !!foreign);
  const substitutes = substitutesOf(preparation);
  const graph: Graph = { texts: new Map(), edges: [] };
  const [deno] = await Promise.all([
    runtime.name === 'deno' ? denoGraphOf(runtime.path, path, signal) : undefined,
    scan([path, ...(foreign?.setupFiles ?? [])], runtime.name, substitutes, graph),
  ]);
  const digest = digestOfSources([...graph.texts.values()]);
  const imported = new Set(graph.texts.keys());
  const scanned: Scanned = { path, graph, imported, runtime, substitutes, cache, signal };
  const named = await followNames(scanned, deno?.files.filter((found) => !isInstalled(found)) ?? []);
  const repairs = await (deno
    ? repairsForDeno(scanned, deno)
    : runtime.name === 'bun'
      ? repairsForBun(scanned)
      : repairsForNode(scanned));

  const targets = graph.edges.map((edge) => edge.target);
  const typed = [...graph.texts.keys()].filter((source) => SCRIPT.test(source) && loaderOf(source) !== 'js');
  const configurations = typed.flatMap((source) => readableTsconfigOf(source)?.path ?? []);
  configurations.push(...(foreign?.relatedFiles ?? []));
  // Deno does not tell which module a computed name led to, so it may be any.
  const computing = deno ? [...graph.texts].filter((script) => computedImports(script).length > 0) : [];
  const possible = await Promise.all(computing.map(([script]) => filesAround(script, '**/*.{,c,m}{j,t}s{,x}')));
  const others = [graph.texts.keys(), named, targets, configurations, deno ? denoConfigsOf(path) : [], ...possible];
  return {
    file,
    path,
    entry: foreign?.writeEntry(cache, (file) => pathToFileURL(file).href),
    digest,
    sources: [...imported],
    relatedFiles: [...new Set(others.flatMap((paths) => [...paths]))].filter(
      (p) => !isInstalled(p) && !imported.has(p),
    ),
    packages: [...new Set(targets.filter(isInstalled))],
    logPath: join(cache.folder, `${randomUUID()}.log`),
    cache,
    repairs,
    flags: deno ? denoFlags(runtime, deno) : foreign?.execArgv,
    unsupported: unsupportedIn(scanned, Object.keys(repairs.copies)),
  };
}
