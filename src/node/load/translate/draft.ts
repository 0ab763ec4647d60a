// Decides whether one file needs translating, and how. Whatever a runtime reads by itself is left as it is.
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { TransformOptions, TransformResult } from 'esbuild';
import { isInstalled } from '../installed.js';
import type { TranslationCache } from '../program.js';
import { outlineWith } from '../read/outline.js';
import { loaderOf, readSource, SCRIPT } from '../source-text.js';
import { tsconfigOf } from '../tsconfig.js';
import { VITE_GLOBAL, viteMetaIn } from '../vite-meta.js';
import { importsReplaced, withLateImports } from './late-imports.js';
import { declaredFormat, formatOfTyped, hasModuleSyntax, type ModuleFormat } from './module-format.js';

/** How a file is reached. A `copy` is imported too, but from another place than the original's. */
export type Reach = 'import' | 'require' | 'copy';

/** A file as a runtime can read it. */
export interface Translation {
  code: string;
  format: ModuleFormat;
  /** Its source map, as JSON. */
  map: string;
}

/** What to ask of esbuild, and what to make of its answer: null where that shows that the original will do. */
export interface Draft {
  text: string;
  options: TransformOptions;
  finish(result: TransformResult): Translation | null;
}

const META = '__sweepbenchMeta';

/** What an ES module may borrow from CommonJS, and the name that each goes by once it is known to be free. */
const BORROWED = { require: '__sweepbenchRequire', __filename: '__sweepbenchFile', __dirname: '__sweepbenchFolder' };

const MODULE = '__sweepbenchModule';

const [IS_MAIN, MAIN_MODULE] = ['__sweepbenchIsMain', '__sweepbenchMain'];

const VITE = '__sweepbenchOwnVite';

/** What a file for another tool finds where it is run by itself, or by vitest. */
const AS_STARTED = { 'import.meta.main': IS_MAIN, ...viteMetaIn(VITE) };

/** Whether a script asks for those. */
export function asksHowStarted(path: string, text: string): boolean {
  const members = outlineWith(/\bimport\.meta\b/, path, text)?.members;
  return Object.keys(AS_STARTED).some((name) => members?.has(name));
}

/** Whether a script uses what CommonJS provides. One that declares such a name, or asks whether there is one, runs as it is. */
export function borrows(path: string, text: string): boolean {
  const globals = outlineWith(/\b(require|__filename|__dirname)\b/, path, text)?.globals;
  return Object.keys(BORROWED).some((name) => globals?.has(name));
}

/** Whether a file is one that no runtime is taken to misread, so that it need not be looked at. */
export function isLeftAlone(path: string): boolean {
  return loaderOf(path) === 'js' && (isInstalled(path) || !SCRIPT.test(path));
}

/** Declares what the translation of a file uses. It has no line break, so that lines keep their numbers. */
function preludeOf(code: string, path: string, format: ModuleFormat): string {
  const [url, file, folder] = [pathToFileURL(path).href, path, dirname(path)].map((text) => JSON.stringify(text));
  const elsewhere = format === 'module' ? 'import.meta.resolve(name)' : 'require.resolve(name)';
  const resolve = `(name) => /^\\.{0,2}\\//.test(name) ? new URL(name, ${url}).href : ${elsewhere}`;
  const declarations = {
    [META]: `{ url: ${url}, filename: ${file}, dirname: ${folder}, main: false, resolve: ${resolve} }`,
    [BORROWED.require]: `globalThis.process.getBuiltinModule('module').createRequire(${url})`,
    [MODULE]: `{ exports: {}, filename: ${file}, parent: {} }`,
    [IS_MAIN]: `globalThis.process.argv[1] === ${file}`,
    [MAIN_MODULE]: `globalThis.process.argv[1] === ${file} ? ${MODULE} : undefined`,
    [VITE]: `${VITE_GLOBAL} ?? { env: globalThis.process.env }`,
    [BORROWED.__filename]: file,
    [BORROWED.__dirname]: folder,
  };
  const used = Object.entries(declarations).filter(([name]) => code.includes(name));
  // A directive counts only where it comes first.
  const strict = used.length > 0 && code.startsWith('"use strict"') ? '"use strict";' : '';
  return strict + used.map(([name, value]) => `const ${name} = ${value};`).join('');
}

function formatOfScript(path: string, text: string): ModuleFormat {
  return declaredFormat(path) === 'module' || hasModuleSyntax(text) ? 'module' : 'commonjs';
}

/** How to translate a file for a target, or null where it is plain JavaScript that needs nothing. */
export function draftOf(
  path: string,
  reach: Reach,
  { target, foreign, required }: Omit<TranslationCache, 'folder'>,
): Draft | null {
  if (isLeftAlone(path)) return null;
  const loader = loaderOf(path);
  const plain = loader === 'js';
  const { text, recoded } = readSource(path);
  const typed = !plain && SCRIPT.test(path);

  const looksUpLate = foreign && reach === 'copy' && importsReplaced(path, text);
  const misread =
    path === required ||
    looksUpLate ||
    recoded ||
    /\.\w*[A-Z]\w*$/.test(path) ||
    (foreign && asksHowStarted(path, text));
  const declaredCommonjs = plain && declaredFormat(path) === 'commonjs';
  const written = plain ? formatOfScript(path, text) : typed ? formatOfTyped(path, text) : 'module';
  const needed = !plain || misread || (declaredCommonjs && written === 'module');
  if (!needed && (written === 'commonjs' || !borrows(path, text))) return null;

  const format = reach === 'require' || /\.cjs$/i.test(path) ? 'commonjs' : written;
  const moved = reach === 'copy';
  const asksIfMain = format === 'module' && outlineWith(/\bmodule\b/, path, text)?.asksIfMain;
  const options: TransformOptions = {
    loader,
    target: plain ? 'esnext' : target,
    // Without a format, esbuild leaves imports and exports as they are written.
    format: format === 'commonjs' ? 'cjs' : SCRIPT.test(path) ? undefined : 'esm',
    platform: format === 'commonjs' ? 'node' : undefined,
    define: {
      ...((format === 'module' || moved) && BORROWED),
      ...(asksIfMain && { module: MODULE }),
      ...(foreign && asksIfMain && { 'require.main': MAIN_MODULE }),
      ...(foreign && AS_STARTED),
      ...((format === 'commonjs' || moved) && { 'import.meta': META }),
    },
    tsconfigRaw: typed ? JSON.stringify({ compilerOptions: tsconfigOf(path)?.compilerOptions }) : undefined,
    sourcefile: path,
    sourcemap: 'external',
    sourcesContent: false,
    logLevel: 'silent',
  };
  return {
    text: SCRIPT.test(path) ? text.replace(/^#!/, '//') : text,
    options,
    finish({ code, map }) {
      const prelude = preludeOf(code, path, format);
      return needed || prelude || reach === 'require'
        ? { code: prelude + (looksUpLate ? withLateImports(code) : code), format, map }
        : null;
    },
  };
}
