import { loaderOf, readSource } from '../load/source-text.js';
import { readableTsconfigOf } from '../load/tsconfig.js';

/** A script file as JavaScript, with a source map where it was not that already; null where it cannot be read. */
export async function javaScriptOf(path: string): Promise<{ code: string; map?: string } | null> {
  try {
    const [{ text }, loader] = [readSource(path), loaderOf(path)];
    if (loader === 'js') return { code: text };
    const { transform } = await import('esbuild');
    const tsconfigRaw = JSON.stringify({ compilerOptions: readableTsconfigOf(path)?.compilerOptions });
    // The parser knows no decorators, and this target has none.
    return await transform(text, { loader, tsconfigRaw, target: 'es2024', sourcemap: 'external', logLevel: 'silent' });
  } catch {
    return null;
  }
}
