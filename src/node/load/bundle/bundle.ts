import { randomUUID } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { BuildFailure } from 'esbuild';
import { fileError } from '../../files/file-error.js';
import { UsageError } from '../../usage-error.js';
import { isBrowser, type RuntimeName } from '../find/runtimes.js';
import type { TranslationCache } from '../program.js';
import { OWN_ENTRIES, type Substitutes } from '../substitutes.js';
import { describeMessage } from '../translate/cache.js';
import { tsconfigForBuild } from '../tsconfig.js';
import { VITE_GLOBAL, viteMetaIn } from '../vite-meta.js';
import { BundleText } from './bundle-text.js';
import { restoreDeclarations } from './constants.js';
import { copyValues } from './getters.js';
import { resolvePackages } from './packages-plugin.js';
import { META_MAKER, META_PRELUDE } from './page-address.js';
import { loadSources } from './sources-plugin.js';
import { applyingStyles, locateStyleAssets } from './styles-plugin.js';

/** A bench file with its own imports, as one ES module. */
export interface Bundle {
  path: string;
  /** Its source map, as JSON. */
  sourceMap: string;
  /** The project's files in it, and the installed files that those import. */
  sources: string[];
  packages: string[];
}

type Variables = Record<string, string | undefined>;

/** Gives a CommonJS module's exports their own `require`, which an ES module lacks. */
const REQUIRE = (file: string): string =>
  `import { createRequire as __sweepbenchRequire } from 'node:module'; const require = __sweepbenchRequire(${JSON.stringify(resolve(file))});`;

/** A page has no `process`, so it is told the one variable by which packages choose their build. */
function modeOfPages(env: Variables): Record<string, string> {
  return { 'process.env.NODE_ENV': JSON.stringify(env.NODE_ENV) ?? 'undefined' };
}

/** Compiles a script with its imports. A mistake in it is a `UsageError` that names the file and the line. */
export async function bundleScript(
  file: string,
  runtime: RuntimeName,
  { folder, target, foreign }: TranslationCache,
  substitutes: Substitutes = OWN_ENTRIES,
  env: Variables = process.env,
): Promise<Bundle & { code: string; exports: string[] }> {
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
    define: browser ? modeOfPages(env) : {},
    // One line, which is filled in below.
    banner: { js: ';' },
    sourcemap: 'external',
    tsconfigRaw: tsconfigForBuild(resolve(file)),
    logLevel: 'silent',
    plugins: [
      locateStyleAssets(),
      resolvePackages(browser, substitutes, packages),
      loadSources(browser, sources, foreign ? viteMetaIn(VITE_GLOBAL) : {}),
    ],
  }).catch((failure: BuildFailure) => {
    throw failure.errors ? new UsageError(failure.errors.slice(0, 5).map(describeMessage).join('\n')) : failure;
  });
  const textOf = (name: string): string => outputFiles.find((output) => output.path === name)?.text ?? '';
  const map = JSON.parse(textOf(`${path}.map`));
  const made = new BundleText(path, textOf(path), map);
  const body = made.edited([...restoreDeclarations(made), ...copyValues(made)]);
  const styles = textOf(path.replace(/mjs$/, 'css'));
  const meta = body.includes(META_MAKER) ? META_PRELUDE : '';
  const prelude = browser ? meta + (styles && applyingStyles(styles)) : REQUIRE(file);
  return {
    path,
    code: body.replace(/^;$/m, () => prelude),
    exports: Object.values(metafile.outputs).flatMap(({ exports }) => exports ?? []),
    sourceMap: JSON.stringify({ ...map, sourcesContent: undefined }),
    sources: [...sources],
    packages: [...packages],
  };
}

/** Compiles a bench file for a runtime, and writes it. */
export async function bundleBenchFile(...parts: Required<Parameters<typeof bundleScript>>): Promise<Bundle> {
  const { code, exports, ...bundle } = await bundleScript(...parts);
  if (!exports.includes('default')) {
    throw new UsageError(`${parts[0]}:1: there is no default export. Add: export default defineBenchmark({ ... })`);
  }
  await writeFile(bundle.path, code).catch((error) => {
    throw fileError('write', bundle.path, error);
  });
  return bundle;
}
