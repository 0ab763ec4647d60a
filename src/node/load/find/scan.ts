// Follows a bench file's imports without running it, to learn which files it is made of and where a runtime will
// need repairs. What cannot be followed is passed over: the runtime has the last word.
import { isAbsolute } from 'node:path';
import type { BuildOptions, ImportKind, Plugin, ResolveResult } from 'esbuild';
import { isInstalled } from '../installed.js';
import { loaderOf, readSource, SCRIPT, SOURCE } from '../source-text.js';
import { type Substitutes, substituteFor } from '../substitutes.js';
import { tsconfigForBuild } from '../tsconfig.js';
import type { RuntimeName } from './runtimes.js';

/** One import or `require` with a fixed specifier. */
export interface Edge {
  importer: string;
  specifier: string;
  kind: ImportKind;
  /** Whether it says what it expects, as in `with { type: 'json' }`. */
  attributed: boolean;
  target: string;
  substituted: boolean;
}

/** What was found of a program. */
export interface Graph {
  /** The text of each of the project's scripts and JSON files. */
  texts: Map<string, string>;
  edges: Edge[];
}

/** Bench files share most of their modules, and each question to esbuild is a round trip to its process. */
const resolutions = new Map<string, ResolveResult>();

function follow({ texts, edges }: Graph, runtime: RuntimeName, substitutes: Substitutes): Plugin {
  return {
    name: 'follow',
    setup(build) {
      build.onResolve({ filter: /.*/ }, async ({ path: specifier, kind, resolveDir, importer, ...rest }) => {
        if (rest.pluginData === 'nested' || kind === 'entry-point') return undefined;
        const key = JSON.stringify([runtime, resolveDir, kind, specifier]);
        const found =
          resolutions.get(key) ??
          (await build.resolve(specifier, { kind, resolveDir, importer, pluginData: 'nested' }));
        // What is missing may yet be written, by a file that is loaded before the next is scanned.
        if (found.errors.length === 0) resolutions.set(key, found);
        const substitute = substituteFor(substitutes, specifier, found.errors.length === 0);
        const target = substitute ?? found.path;
        if (!isAbsolute(target) || (found.external && !substitute)) return { external: true };
        const attributed = 'type' in rest.with;
        edges.push({ importer, specifier, kind, attributed, target, substituted: substitute !== undefined });
        const followed = !attributed && SCRIPT.test(target) && !(isInstalled(target) && loaderOf(target) === 'js');
        if (!followed && !isInstalled(target) && SOURCE.test(target)) texts.set(target, readSource(target).text);
        return followed ? { path: target } : { external: true };
      });
      build.onLoad({ filter: /.*/, namespace: 'file' }, ({ path }) => {
        const contents = SOURCE.test(path) ? readSource(path).text : '';
        if (SOURCE.test(path) && !isInstalled(path)) texts.set(path, contents);
        return SCRIPT.test(path) ? { contents, loader: loaderOf(path) } : { contents: '', loader: 'js' };
      });
    },
  };
}

/** Has esbuild follow the imports of some files through a plugin, and write nothing. Mistakes in them are passed over. */
export async function followImports(roots: string[], plugin: Plugin, options: BuildOptions = {}): Promise<void> {
  const { build } = await import('esbuild');
  await build({
    entryPoints: roots.map((root, i) => ({ in: root, out: String(i) })),
    outdir: 'unwritten',
    write: false,
    bundle: true,
    format: 'esm',
    platform: 'node',
    conditions: [],
    logLevel: 'silent',
    plugins: [plugin],
    ...options,
  }).catch((failure) => {
    if (!failure.errors) throw failure;
  });
}

/** Adds to a graph all that some files import by fixed names, or by a pattern such as `./cases/${name}.js`. */
export function scan(roots: string[], runtime: RuntimeName, substitutes: Substitutes, graph: Graph): Promise<void> {
  return followImports(roots, follow(graph, runtime, substitutes), {
    conditions: runtime === 'node' ? [] : [runtime],
    tsconfigRaw: tsconfigForBuild(roots[0]),
  });
}
