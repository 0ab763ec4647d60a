import { randomUUID } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { BuildFailure, Message } from 'esbuild';
import { decodeText } from '../../result/decode.js';
import { fileError } from '../files/file-error.js';
import { digestOf } from '../sweep/digest.js';
import { UsageError } from '../usage-error.js';
import { resolvePackages } from './packages-plugin.js';
import { isBrowser, type RuntimeName } from './runtimes.js';
import { loadSources } from './sources-plugin.js';

/** A bench file with its own imports, as one ES module. */
export interface Bundle {
  file: string;
  path: string;
  /** A digest of the user's source files, the same in every checkout. */
  digest: string;
  /** Its source map, as JSON. */
  sourceMap: string;
}

/** Gives a CommonJS module's exports their own `require`, which an ES module lacks. */
const REQUIRE = (file: string): string =>
  `import { createRequire as __sweepbenchRequire } from 'node:module'; const require = __sweepbenchRequire(${JSON.stringify(resolve(file))});`;

/**
 * esbuild reads CommonJS exports through getters, which would add to the time of every call through an import.
 * Plain values are copied instead, as Node itself does.
 */
function withoutGetters(code: string): string {
  return code.replace(
    '__defProp(to, key, { get: () => from[key], enumerable: !(desc = __getOwnPropDesc(from, key)) || desc.enumerable });',
    '__defProp(to, key, (desc = __getOwnPropDesc(from, key)) && "value" in desc ? desc : { get: () => from[key], enumerable: !desc || desc.enumerable });',
  );
}

function describeMessage({ text, location }: Message): string {
  return location ? `${location.file}:${location.line}:${location.column + 1}: ${text}` : text;
}

/** Compiles a bench file for a runtime. A mistake in it is a `UsageError` that names the file and the line. */
export async function bundleBenchFile(file: string, runtime: RuntimeName, folder: string): Promise<Bundle> {
  const { build } = await import('esbuild');
  const browser = isBrowser(runtime);
  const path = join(folder, `${randomUUID()}.mjs`);
  const sources = new Set<string>();
  const { outputFiles, metafile } = await build({
    entryPoints: [resolve(file)],
    outfile: path,
    bundle: true,
    write: false,
    metafile: true,
    format: 'esm',
    platform: browser ? 'browser' : 'node',
    target: runtime === 'node' ? `node${process.versions.node}` : 'esnext',
    conditions: runtime === 'deno' || runtime === 'bun' ? [runtime] : browser ? undefined : [],
    banner: { js: browser ? '' : REQUIRE(file) },
    sourcemap: 'external',
    sourcesContent: false,
    logLevel: 'silent',
    plugins: [resolvePackages(browser), loadSources(browser, sources)],
  }).catch((failure: BuildFailure) => {
    throw failure.errors ? new UsageError(failure.errors.slice(0, 5).map(describeMessage).join('\n')) : failure;
  });
  if (!Object.values(metafile.outputs).some(({ exports }) => exports.includes('default'))) {
    throw new UsageError(`${file}:1: there is no default export. Add: export default defineBenchmark({ ... })`);
  }
  const textOf = (name: string): string => outputFiles.find((output) => output.path === name)?.text ?? '';
  await writeFile(path, withoutGetters(textOf(path))).catch((error) => {
    throw fileError('write', path, error);
  });
  const texts = await Promise.all([...sources].map(async (source) => decodeText(await readFile(source))));
  const digest = digestOf(texts.map((text) => digestOf(text.replaceAll('\r\n', '\n'))).sort());
  return { file, path, digest, sourceMap: textOf(`${path}.map`) };
}
