// esbuild turns each top-level `const`, `let` and `class` of a bundle into a `var`. An engine folds a constant into the
// code that uses it, but must load a variable each time, which can make a loop three times slower. So they are put back.
import { SourceMap } from 'node:module';

/** esbuild starts each top-level statement on a new line, and gives each declared name a statement. */
const DECLARATION = /^var (?:([\w$]+) = )?/;
const NAME_COLUMN = 'var '.length;

/** A module that loads on demand has its names declared in one list, and gives them values later, as far indented. */
const NAME_LIST = /^var [\w$, ]+;$/;
const ASSIGNMENT = /^ {4}([\w$]+) = (.*)$/;

/** A value that is the same whenever it is worked out: arithmetic on numbers, a plain string or a truth value. */
const LITERAL = /^(?:(?:\d[\w.]*\b(?![\w.])|[-+*%<>|&^~() ]|\/ )+|"[^"\\]*"|true|false);$/;

/** What may stand before a declared name in its source, and how far back that is looked for. */
const BEFORE_NAME = /(?:\b(const|let|class)|(,))\s*$/;
const LOOK_BACK = 200;

/** A bundle with its declarations as they were written. */
export interface Restored {
  code: string;
  /** The same, but also for names that follow a comma. Their keyword is a guess, which the caller must check. */
  guessed: string;
}

function withKeyword(line: string, keyword: string): string {
  // Without its spaces, the value stays in its column.
  return line.replace(DECLARATION, (whole, name) =>
    name && keyword === 'const' ? `const ${name}=` : whole.replace('var', keyword),
  );
}

/** Takes a name out of its module's list, and declares it there with its value. Any other value must wait for its module. */
function hoistLiteral(lines: string[], line: number, listLine: number): void {
  const [, name, value] = ASSIGNMENT.exec(lines[line]) as string[];
  const [, list = '', constants] = /^(?:var ([^;]*);)?(.*)$/.exec(lines[listLine]) as string[];
  const names = list.split(', ');
  if (!LITERAL.test(value) || !names.includes(name)) return;
  const others = names.filter((other) => other !== name).join(', ');
  lines[listLine] = `${others && `var ${others};`}${constants}const ${name} = ${value}`;
  lines[line] = '';
}

/** `sourceMap` must have the sources' texts. Only literals move to another line, so it stays true. */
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
  let listLine = -1;
  for (const [i, line] of code.split('\n').entries()) {
    const isList = NAME_LIST.test(line);
    if (isList) listLine = i;
    if (isList || !(line.startsWith('var ') || ASSIGNMENT.test(line))) continue;
    const entry = map.findEntry(i, NAME_COLUMN);
    // A line within a template string has no entry of its own.
    if (!('originalSource' in entry) || entry.generatedLine !== i || entry.generatedColumn !== NAME_COLUMN) continue;
    const source = entry.originalSource;
    const [, written, comma] = BEFORE_NAME.exec(textBefore(source, entry.originalLine, entry.originalColumn)) ?? [];
    const keyword = comma && last.source === source ? last.keyword : written === 'class' ? 'let' : written;
    last = { source, keyword };
    for (const lines of !keyword ? [] : comma ? [guessed] : [guessed, sure]) {
      if (line.startsWith('var ')) lines[i] = withKeyword(line, keyword);
      else if (keyword === 'const' && listLine >= 0) hoistLiteral(lines, i, listLine);
    }
  }
  return { code: sure.join('\n'), guessed: guessed.join('\n') };
}
