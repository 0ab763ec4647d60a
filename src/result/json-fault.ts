import { printParseErrorCode, visit } from 'jsonc-parser';
import { MAX_NESTING } from './limits.js';

/** What is wrong with a JSON text, and at which character. */
export interface JsonFault {
  offset: number;
  reason: string;
}

const REASONS: Record<string, string> = {
  PropertyNameExpected: 'expected a key in double quotes',
  ValueExpected: 'expected a value',
  ColonExpected: 'expected a colon',
  CommaExpected: 'expected a comma',
  CloseBraceExpected: 'expected }',
  CloseBracketExpected: 'expected ]',
  EndOfFileExpected: 'more text follows the result',
  InvalidCommentToken: 'JSON has no comments',
  UnexpectedEndOfString: 'a string is not closed',
  InvalidCharacter: 'a string holds a control character',
  InvalidEscapeCharacter: 'a string holds a wrong backslash escape',
  InvalidUnicode: 'a string holds a wrong \\u escape',
};

/** The first syntax error in a text. Engines word theirs differently, and some give no position. */
export function findSyntaxFault(text: string): JsonFault | null {
  let fault: JsonFault | null = null;
  try {
    visit(
      text,
      {
        onError(code, offset, length) {
          const found = JSON.stringify(text.slice(offset, offset + Math.min(length, 20)));
          fault =
            offset + length >= text.length && (length === 0 || printParseErrorCode(code).startsWith('UnexpectedEnd'))
              ? { offset: text.length, reason: 'the text ends too soon; the file may have been cut short' }
              : { offset, reason: REASONS[printParseErrorCode(code)] ?? `unexpected ${found}` };
          // The visitor would recover and read on; throwing is the only way to stop it.
          throw fault;
        },
      },
      { disallowComments: true },
    );
  } catch (thrown) {
    if (thrown !== fault) throw thrown;
  }
  return fault;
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
