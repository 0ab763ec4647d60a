import { MAX_NESTING } from './limits.js';

/** What is wrong with a JSON text, and at which character. */
export interface JsonFault {
  offset: number;
  reason: string;
}

/** What the grammar allows next. */
type Expecting = 'value' | 'key' | 'colon' | 'separator';

const CUT_SHORT = 'the text ends too soon; the file may have been cut short';
const BLANKS = /[ \t\r\n]*/y;
const SCALAR = /(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?)(?![\w.])/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** The offset after a sticky pattern's match, or -1. */
function skip(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

/** The offset after the string that opens at `start`, or what is wrong inside it. */
function skipString(text: string, start: number): number | JsonFault {
  for (let offset = start + 1; offset < text.length; ) {
    if (text[offset] === '"') return offset + 1;
    if (text[offset] < ' ')
      return { offset, reason: 'a string holds a line break or control character; is it closed?' };
    const next = text[offset] === '\\' ? skip(ESCAPE, text, offset) : offset + 1;
    if (next < 0) return { offset, reason: 'a string holds a wrong escape; write a backslash as \\\\' };
    offset = next;
  }
  return { offset: text.length, reason: CUT_SHORT };
}

function unexpected(text: string, offset: number, expecting: Expecting, closer: string | undefined): JsonFault {
  const ahead = text.slice(offset, offset + 32);
  if (closer && offset + ahead.length === text.length && /^[\w.+-]*$/.test(ahead)) {
    return { offset: text.length, reason: CUT_SHORT };
  }
  const wanted = {
    value: 'a value',
    key: 'a key in double quotes',
    colon: 'a colon',
    separator: closer ? `a comma or ${closer}` : 'nothing more',
  }[expecting];
  const [found] = /^[\w.+-]+|^./su.exec(ahead) ?? [''];
  const hint = /^\/[*/]/.test(ahead) ? '; JSON has no comments' : '';
  return { offset, reason: `expected ${wanted}, but found ${JSON.stringify(found)}${hint}` };
}

/** The first syntax error in a text. Engines word theirs differently, and some give no position. */
export function findSyntaxFault(text: string): JsonFault | null {
  const closers: string[] = [];
  let expecting: Expecting = 'value';
  let justOpened = false;
  for (let offset = skip(BLANKS, text, 0); ; ) {
    const character = text[offset];
    const closer = closers.at(-1);
    const mayClose: boolean = justOpened || expecting === 'separator';
    let end: number | JsonFault = offset + 1;
    justOpened = false;
    if (mayClose && character === closer) {
      // With nothing open, this is the end of the text: both are undefined.
      if (!closers.pop()) return null;
      expecting = 'separator';
    } else if (expecting === 'separator' && character === ',' && closer) {
      expecting = closer === '}' ? 'key' : 'value';
    } else if (expecting === 'colon' && character === ':') {
      expecting = 'value';
    } else if ((expecting === 'key' || expecting === 'value') && character === '"') {
      end = skipString(text, offset);
      expecting = expecting === 'key' ? 'colon' : 'separator';
    } else if (expecting === 'value' && (character === '{' || character === '[')) {
      closers.push(character === '{' ? '}' : ']');
      expecting = character === '{' ? 'key' : 'value';
      justOpened = true;
    } else {
      end = expecting === 'value' ? skip(SCALAR, text, offset) : -1;
      if (end < 0) return unexpected(text, offset, expecting, closer);
      expecting = 'separator';
    }
    if (typeof end !== 'number') return end;
    offset = skip(BLANKS, text, end);
  }
}

/** The first bracket that nests too deeply, found without building any value. */
export function findNestingFault(text: string): JsonFault | null {
  let depth = 0;
  let inString = false;
  for (let offset = 0; offset < text.length; offset++) {
    const character = text[offset];
    if (inString) {
      if (character === '\\') offset++;
      else if (character === '"') inString = false;
    } else if (character === '"') inString = true;
    else if (character === ']' || character === '}') depth--;
    else if ((character === '[' || character === '{') && ++depth > MAX_NESTING) {
      return { offset, reason: `values are nested deeper than the limit of ${MAX_NESTING} levels` };
    }
  }
  return null;
}
