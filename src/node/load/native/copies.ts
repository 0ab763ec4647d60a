// Deno and Bun read TypeScript themselves. A file is translated for them only where they would misread it.
import type { TranslationCache } from '../program.js';
import { parseScript } from '../read/tree.js';
import { loaderOf, readSource, SCRIPT } from '../source-text.js';
import { translateAhead } from '../translate/cache.js';
import { asksHowStarted, draftOf } from '../translate/draft.js';
import { importsReplaced } from '../translate/late-imports.js';
import { writeForRun } from './run-file.js';
import type { Scanned } from './scanned.js';

/** Whether a file is in an encoding, or has an extension, that runtimes do not expect, or would get past our stand-ins. */
export function isMisread(path: string, { foreign }: TranslationCache): boolean {
  const { text, recoded } = readSource(path);
  return (
    /\.\w*[A-Z]\w*$/.test(path) || recoded || (!!foreign && (asksHowStarted(path, text) || importsReplaced(path, text)))
  );
}

/** What a script does, apart from its imports and directives. */
function statementsIn(code: string): string {
  const statements = parseScript(code)?.body.filter(
    (node) => node.type !== 'ImportDeclaration' && !('directive' in node),
  );
  return statements?.map(({ start, end }) => code.slice(start, end)).join('\n') ?? code;
}

/** Whether its tsconfig changes what a file does: through class fields, decorators or JSX. */
export async function dependsOnTsconfig(path: string, text: string): Promise<boolean> {
  if (!SCRIPT.test(path) || loaderOf(path) === 'js' || !(/\bclass\b/.test(text) || /x$/i.test(path))) return false;
  const { transform } = await import('esbuild');
  try {
    const { options } = draftOf(path, 'import', { target: 'esnext' }) ?? {};
    const both = await Promise.all([transform(text, options), transform(text, { ...options, tsconfigRaw: undefined })]);
    const [configured, bare] = both.map(({ code }) => statementsIn(code));
    return configured !== bare;
  } catch {
    // Decorated parameters are a mistake without their setting; any other is left for the runtime to report.
    return text.includes('@');
  }
}

/** Writes the translations of some files, and returns their paths by the originals'. */
export async function writeCopies(paths: string[], { cache }: Scanned): Promise<Record<string, string>> {
  const copies = await Promise.all(
    paths.map(async (path) => {
      const translation = await translateAhead(cache, path, 'copy');
      if (!translation) return [];
      // The comment keeps two files with the same text apart.
      const code = `${translation.code}// ${JSON.stringify(path)}\n`;
      return [[path, writeForRun(cache, code, translation.format === 'module' ? 'mjs' : 'cjs')]];
    }),
  );
  return Object.fromEntries(copies.flat());
}
