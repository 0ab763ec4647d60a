// Tells whose benchmark a file is from its text and from that of the project's files that it imports. Nothing is run.
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { completePath, resolveFirst } from '../../load/hooks/resolve.js';
import { isInstalled } from '../../load/installed.js';
import { takenFrom } from '../../load/read/outline.js';
import { loaderOf, readSource, SCRIPT } from '../../load/source-text.js';
import { MAY_USE_TOOL, type Tool, toolOf } from '../tools.js';
import { vitestConfigOf } from '../vitest/project/find-config.js';

/** One of the project's scripts. */
interface Script {
  path: string;
  text: string;
  /** All that it seems to import, and the project's scripts among that. */
  specifiers: string[];
  imports: string[];
  /** The tools that it uses itself, by the specifier or the name that it uses for each. */
  tools: [specifier: string, tool: Tool][];
}

/** What a file is made of. */
export interface Recognized {
  /** The file itself, and then all of the project's scripts that it leads to. */
  scripts: Script[];
  tools: Map<string, Tool>;
  /** Whether it may export a definition, and so be one of ours whatever else it imports. */
  mayExport: boolean;
}

const SPECIFIERS = /\b(?:from|import|require)\s*\(?\s*['"`]([^'"`\n]+)['"`]/g;
const EXPORTS =
  /\bexport\s*(?:default\b|=|\{[^}]*\bdefault\b|\*\s*as\s+default\b)|\bmodule\s*(?:\.\s*exports\b|\[)|(?<![.\w$])exports\s*(?:\.[\w$]+\s*=|[[=,])/;
const DENO_BENCH = '__sweepbenchDenoBench';

/** A test of Vitest 5 gets `bench` from its context. */
export const BENCH_FIXTURE = /\(\s*\{[^{}]*\bbench\b[^{}]*\}\s*(?::[^)]*)?\)\s*(?:=>|\{)|\b(?:ctx|context|t)\.bench\b/;

/** Whether a script takes from vitest what benchmarks are made with, as against a test or a helper of tests. */
function benchesWithVitest(path: string, text: string, specifier: string): boolean {
  const { names, whole } = takenFrom({ path, text }, specifier);
  return (
    names.includes('bench') ||
    ((whole || names.every((name) => name === 'default')) && /\bbench\b/.test(text)) ||
    BENCH_FIXTURE.test(text)
  );
}

/** Only a parser knows a comment, a string or an import of types from an import. */
function toolsIn(path: string, text: string, written: string[]): Script['tools'] {
  if (!MAY_USE_TOOL.test(text)) return [];
  const { buildSync }: typeof import('esbuild') = createRequire(import.meta.url)('esbuild');
  let [specifiers, usesDeno] = [written, text.includes('Deno.bench')];
  try {
    const { metafile, outputFiles } = buildSync({
      stdin: { contents: text, loader: loaderOf(path) === 'js' ? 'jsx' : loaderOf(path) },
      define: { 'Deno.bench': DENO_BENCH, 'globalThis.Deno.bench': DENO_BENCH },
      external: ['*'],
      bundle: true,
      format: 'esm',
      write: false,
      metafile: true,
      logLevel: 'silent',
    });
    specifiers = Object.values(metafile.outputs).flatMap(({ imports }) => imports.map((found) => found.path));
    usesDeno = outputFiles[0].text.includes(DENO_BENCH);
  } catch {
    // The mistake is reported when the file is loaded.
  }
  const used = specifiers.flatMap((specifier): Script['tools'] => {
    const tool = resolveFirst({}, specifier, path) ? undefined : toolOf(specifier);
    return tool && (tool !== 'vitest' || benchesWithVitest(path, text, specifier)) ? [[specifier, tool]] : [];
  });
  return usesDeno ? [...used, ['Deno.bench', 'Deno.bench']] : used;
}

const scripts = new Map<string, Script>();

function scriptAt(path: string): Script {
  const known = scripts.get(path);
  if (known) return known;
  const { text } = readSource(path);
  const specifiers = Array.from(text.matchAll(SPECIFIERS), ([, specifier]) => specifier);
  const imports = specifiers
    .map((name) => (name.startsWith('.') ? completePath(resolve(dirname(path), name)) : resolveFirst({}, name, path)))
    .flatMap((target) => (target && SCRIPT.test(target) && !isInstalled(target) ? realpathSync(target) : []));
  const script = { path, text, specifiers, imports, tools: toolsIn(path, text, specifiers) };
  scripts.set(path, script);
  return script;
}

/** A file imports nothing of vitest where `test` is a global, or where a setup file has made `bench` one. */
function usesVitestGlobals({ path, text }: Script): boolean {
  if (/^\s*(test|it)\b/m.test(text) && BENCH_FIXTURE.test(text)) return true;
  const declares = /\b(?:import|const|let|var|function)\b[^=;('"]*\bbench\b/.test(text);
  return /^\s*bench\s*[.(]/m.test(text) && !declares && vitestConfigOf(path).path !== undefined;
}

/** Looks at a file. */
export function recognize(file: string): Recognized {
  const reached = new Set([scriptAt(realpathSync(file))]);
  for (const { imports } of reached) for (const path of imports) reached.add(scriptAt(path));
  const all = [...reached];
  const tools = new Map(all.flatMap((script) => script.tools));
  const mayExport = EXPORTS.test(all[0].text);
  if (tools.size === 0 && !mayExport && usesVitestGlobals(all[0])) tools.set('vitest', 'vitest');
  return { scripts: all, tools, mayExport };
}

/** As `recognize`, for a file that may be unreadable. That is reported by whoever loads it. */
export function recognized(file: string): Recognized | undefined {
  try {
    return recognize(file);
  } catch {
    return undefined;
  }
}

/** The line of a pattern's first match in a text. */
export function lineOf(text: string, pattern: RegExp): number {
  return text.slice(0, Math.max(text.search(pattern), 0)).split(/\r\n?|\n/).length;
}
