// esbuild turns each top-level `const`, `let` and `class` of a bundle into a `var`. An engine folds a constant into the
// code that uses it, but must load a variable each time, which can make a loop three times slower. So they are put back.
import { SourceMap } from 'node:module';

/** esbuild starts each top-level statement on a new line, and gives each declared name a statement. */
const DECLARATION = /^var (?:([\w$]+) = )?/;
const NAME_COLUMN = 'var '.length;

/** What may stand before a declared name in its source, and how far back that is looked for. */
const BEFORE_NAME = /(?:\b(const|let|class)|(,))\s*$/;
const LOOK_BACK = 200;

/** A bundle with its declarations as they were written. */
export interface Restored {
  code: string;
  /** The same, but also for names that follow a comma. Their keyword is a guess, which the caller must check. */
  guessed: string;
}

/** `sourceMap` must have the sources' texts. No name or value moves to another line, so it stays true. */
export function restoreDeclarations(
  code: string,
  sourceMap: { sources: string[]; sourcesContent: string[] },
): Restored {
  const map = new SourceMap(sourceMap as never);
  const texts = new Map(sourceMap.sources.map((source, i) => [source, sourceMap.sourcesContent[i] ?? '']));
  const sourceLines = new Map<string, string[]>();

  function textBefore(source: string, line: number, column: number): string {
    const lines = sourceLines.get(source) ?? (texts.get(source) ?? '').split(/\r\n?|[\n\u2028\u2029]/);
    sourceLines.set(source, lines);
    const own = (lines[line] ?? '').slice(Math.max(column - LOOK_BACK, 0), column);
    return own.trim() ? own : (lines[line - 1] ?? '').slice(-LOOK_BACK);
  }

  const sure = code.split('\n');
  const guessed = [...sure];
  let last = { source: '', keyword: '' };
  for (const [i, line] of guessed.entries()) {
    if (!line.startsWith('var ')) continue;
    const entry = map.findEntry(i, NAME_COLUMN);
    // A line within a template string has no entry of its own.
    if (!('originalSource' in entry) || entry.generatedLine !== i || entry.generatedColumn !== NAME_COLUMN) continue;
    const source = entry.originalSource;
    const [, written, comma] = BEFORE_NAME.exec(textBefore(source, entry.originalLine, entry.originalColumn)) ?? [];
    const keyword = comma && last.source === source ? last.keyword : written === 'class' ? 'let' : written;
    last = { source, keyword };
    // The names of a module that loads on demand are declared apart from their values.
    if (!keyword || /^var [^={[]*;$/.test(line)) continue;
    guessed[i] = line.replace(DECLARATION, (whole, name) =>
      name && keyword === 'const' ? `const ${name}=` : whole.replace('var', keyword),
    );
    if (!comma) sure[i] = guessed[i];
  }
  return { code: sure.join('\n'), guessed: guessed.join('\n') };
}
