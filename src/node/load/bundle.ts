import { randomUUID } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { BuildFailure } from 'esbuild';
import { fileError } from '../files/file-error.js';
import { UsageError } from '../usage-error.js';
import { resolvePackages } from './packages-plugin.js';
import type { TranslationCache } from './program.js';
import { isBrowser, type RuntimeName } from './runtimes.js';
import { loadSources } from './sources-plugin.js';
import type { Substitutes } from './substitutes.js';
import { describeMessage } from './translate/cache.js';

/** A bench file with its own imports, as one ES module. */
export interface Bundle {
  path: string;
  /** Its source map, as JSON. */
  sourceMap: string;
  /** The project's files in it, and the installed files that those import. */
  sources: string[];
  packages: string[];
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

/** Compiles a bench file for a runtime. A mistake in it is a `UsageError` that names the file and the line. */
export async function bundleBenchFile(
  file: string,
  runtime: RuntimeName,
  { folder, target }: TranslationCache,
  substitutes: Substitutes,
): Promise<Bundle> {
  const { build } = await import('esbuild');
  const browser = isBrowser(runtime);
  const path = join(folder, `${randomUUID()}.mjs`);
  const sources = new Set<string>();
  const packages = new Set<string>();
  const { outputFiles, metafile } = await build({
    entryPoints: [resolve(file)],
    outfile: path,
    bundle: true,
    write: false,
    metafile: true,
    format: 'esm',
    platform: browser ? 'browser' : 'node',
    target,
    conditions: runtime === 'deno' || runtime === 'bun' ? [runtime] : browser ? undefined : [],
    banner: { js: browser ? '' : REQUIRE(file) },
    sourcemap: 'external',
    sourcesContent: false,
    logLevel: 'silent',
    plugins: [resolvePackages(browser, substitutes, packages), loadSources(browser, sources)],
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
  return { path, sourceMap: textOf(`${path}.map`), sources: [...sources], packages: [...packages] };
}
