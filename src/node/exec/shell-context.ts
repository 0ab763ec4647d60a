// Follows the quoting of a POSIX shell command, without running it. Where shells disagree about a construct, or only a
// full parser could follow it, the answer is `unknown`, so that a value is refused and never quoted by guesswork.

/** What a shell is reading at some place in a command. */
export type ShellContext =
  | { kind: Frame | 'single' | 'backticks' | 'dollar-single' | 'comment' | 'escape' | 'unknown' }
  | { kind: 'here-document'; delimiters: string[] };

/** The constructs that nest. `bare` is the command itself, or one within `$( )` or `( )`. */
type Frame = 'bare' | 'double' | 'expansion' | 'arithmetic';

const HERE_DOCUMENT = /<<(-?)[ \t]*(?:'([\w.-]+)'|"([\w.-]+)"|\\?([\w.-]+))(?=[\s;&|<>)])/y;
const SINGLE = /'[^']*'/y;
const DOLLAR_SINGLE = /\$'(?:[^'\\]|\\.)*'/sy;
const BACKTICKS = /`(?:[^`\\]|\\.)*`/sy;
const COMMENT = /#[^\n]*(?=\n)/y;
const CASE = /case\s/y;

/** The context at the end of the first part of a command. */
export function contextAfter(text: string): ShellContext {
  const open: { frame: Frame; closer: string }[] = [];
  const pending: { delimiter: string; stripsTabs: boolean }[] = [];
  let wordStart = true;
  let at = 0;
  const match = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const found = pattern.exec(text);
    if (found) at = pattern.lastIndex;
    return found;
  };
  const skip = (token: string): boolean => {
    if (!text.startsWith(token, at)) return false;
    at += token.length;
    return true;
  };
  const enter = (frame: Frame, closer: string): void => {
    open.push({ frame, closer });
    wordStart = frame === 'bare';
  };

  while (at < text.length) {
    const { frame = 'bare', closer } = open.at(-1) ?? {};
    const character = text[at];
    const startsWord: boolean = wordStart;
    wordStart = false;
    if (skip('\\\n')) {
      // A continued line may join the halves of any operator.
      if (/[$<(]/.test(text.charAt(at - 3))) return { kind: 'unknown' };
      wordStart = startsWord;
    } else if (character === '\\') {
      at += 2;
      if (at > text.length) return { kind: 'escape' };
    } else if (closer && skip(closer)) {
      open.pop();
      if (closer === ')' && text[at] === '#') return { kind: 'unknown' };
    } else if (skip('$$')) continue;
    else if (skip('$((')) enter('arithmetic', '))');
    else if (skip('$(')) enter('bare', ')');
    else if (skip('${')) enter('expansion', '}');
    else if (skip('$[')) enter('arithmetic', ']');
    else if (character === '`') {
      if (!match(BACKTICKS)) return { kind: 'backticks' };
    } else if (frame === 'double') at++;
    else if (skip('"')) enter('double', '"');
    else if (text.startsWith("$'", at)) {
      const quoted = match(DOLLAR_SINGLE);
      if (!quoted) return { kind: 'dollar-single' };
      if (quoted[0].slice(2, -1).includes("'")) return { kind: 'unknown' };
    } else if (character === "'") {
      if (frame !== 'bare' && open.some((outer) => outer.frame === 'double')) return { kind: 'unknown' };
      if (!match(SINGLE)) return { kind: frame === 'bare' ? 'single' : frame };
    } else if (frame === 'arithmetic' && skip('(')) enter('arithmetic', ')');
    else if (frame === 'arithmetic' && skip('[')) enter('arithmetic', ']');
    else if (frame !== 'bare') at++;
    else if (skip('((')) enter('arithmetic', '))');
    else if (skip('(')) enter('bare', ')');
    else if (startsWord && character === '#') {
      if (!match(COMMENT)) return { kind: 'comment' };
    } else if (startsWord && closer && match(CASE)) {
      // The `)` of a case's pattern closes nothing.
      return { kind: 'unknown' };
    } else if (skip('<<<')) continue;
    else if (text.startsWith('<<', at)) {
      const [, dash, ...words] = match(HERE_DOCUMENT) ?? [];
      if (dash === undefined) return { kind: 'unknown' };
      pending.push({ delimiter: words.join(''), stripsTabs: dash === '-' });
    } else if (skip('\n')) {
      for (; pending.length > 0; pending.shift()) {
        at = hereDocumentEnd(text, at, pending[0].delimiter, pending[0].stripsTabs);
        if (at < 0) return { kind: 'here-document', delimiters: pending.map(({ delimiter }) => delimiter) };
      }
      wordStart = true;
    } else {
      wordStart = ' \t;&|<>)'.includes(character);
      at++;
    }
  }
  // Quotes within arithmetic do not stop it from being evaluated.
  if (open.some(({ frame }) => frame === 'arithmetic')) return { kind: 'arithmetic' };
  if (open.some(({ frame }) => frame === 'expansion')) return { kind: 'expansion' };
  return { kind: open.at(-1)?.frame ?? 'bare' };
}

/** The index after the line that ends a here-document, or -1 where the text ends first. */
function hereDocumentEnd(text: string, start: number, delimiter: string, stripsTabs: boolean): number {
  for (let at = start, end = text.indexOf('\n', at); end >= 0; at = end + 1, end = text.indexOf('\n', at)) {
    const line = text.slice(at, end);
    if ((stripsTabs ? line.replace(/^\t+/, '') : line) === delimiter && text[at - 2] !== '\\') return end + 1;
  }
  return -1;
}
