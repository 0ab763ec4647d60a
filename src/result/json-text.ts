import { findNestingFault, findSyntaxFault, type JsonFault } from './json-fault.js';

/** A place in a file. Both count from 1. */
export interface Position {
  line: number;
  column: number;
}

/** The position reached by reading a text from `start`. CRLF, LF and a lone CR each end a line. */
export function positionAfter(text: string, start: Position): Position {
  let { line } = start;
  let lineStart = 1 - start.column;
  for (const { index, 0: ending } of text.matchAll(/\r\n?|\n/g)) {
    line++;
    lineStart = index + ending.length;
  }
  return { line, column: text.length - lineStart + 1 };
}

/** `JSON.parse` with a nesting limit, and errors that give source, line and column. `start` is where the text begins. */
export function parseJsonText(text: string, sourceName: string, start: Position = { line: 1, column: 1 }): unknown {
  const refusal = ({ offset, reason }: JsonFault, verdict: string) => {
    const { line, column } = positionAfter(text.slice(0, offset), start);
    return new SyntaxError(`${sourceName} ${verdict} at line ${line}, column ${column}: ${reason}`);
  };
  const tooDeep = findNestingFault(text);
  if (tooDeep) throw refusal(tooDeep, 'cannot be read');
  try {
    return JSON.parse(text);
  } catch (cause) {
    const fault = findSyntaxFault(text);
    throw fault ? refusal(fault, 'is not valid JSON') : new SyntaxError(`${sourceName} cannot be read: ${cause}`);
  }
}
