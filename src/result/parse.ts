import { decodeText } from './decode.js';
import { parseJsonPieces } from './json-pieces.js';
import { parseJsonText, positionAfter } from './json-text.js';
import { assertReadableSize, MAX_TEXT_LENGTH } from './limits.js';
import { assertOurFormat } from './recognize.js';
import type { Result } from './result.js';
import { describeFound } from './shape.js';
import { validateResult } from './validate.js';

function parseText(text: string, sourceName: string): unknown {
  if (!/\S/.test(text)) throw new SyntaxError(`${sourceName} is empty, so it holds no result`);
  return parseJsonText(text.replace(/^\uFEFF+/, ''), sourceName);
}

/** Refuses UTF-8 with a stray byte in it: read as a legacy code page, its other accents would change unnoticed. */
function decodeResult(bytes: Uint8Array, sourceName: string): string {
  const text = decodeText(bytes);
  if (text.length < bytes.length || !/\P{ASCII}/u.test(text)) return text;
  const asUtf8 = new TextDecoder().decode(bytes);
  if (!/[^\p{ASCII}\uFFFD]/u.test(asUtf8) && !text.startsWith('ï»¿')) return text;
  const { line, column } = positionAfter(asUtf8.slice(0, asUtf8.indexOf('\uFFFD')), { line: 1, column: 1 });
  throw new SyntaxError(
    `${sourceName} mixes encodings at line ${line}, column ${column}: a byte there is not UTF-8; retype that character`,
  );
}

function parseBytes(bytes: Uint8Array, sourceName: string): unknown {
  assertReadableSize(bytes.length, sourceName);
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) throw new SyntaxError(`${sourceName} is gzip data; unpack it first`);
  return bytes.length > MAX_TEXT_LENGTH
    ? parseJsonPieces(bytes, sourceName)
    : parseText(decodeResult(bytes, sourceName), sourceName);
}

function parseInput(input: unknown, sourceName: string): unknown {
  if (typeof input === 'string') return parseText(input, sourceName);
  if (ArrayBuffer.isView(input)) {
    return parseBytes(new Uint8Array(input.buffer, input.byteOffset, input.byteLength), sourceName);
  }
  // By tag, because a buffer from another realm (a frame, a test sandbox) fails instanceof.
  if (Object.prototype.toString.call(input) === '[object ArrayBuffer]') {
    return parseBytes(new Uint8Array(input as ArrayBuffer), sourceName);
  }
  throw new TypeError(`parseResult takes JSON text or its bytes, but the argument is ${describeFound(input)}`);
}

/**
 * Reads and checks a result. Bytes may be UTF-8 or UTF-16, with or without a byte-order mark, and unknown fields are
 * kept. Errors begin with `sourceName`, and give the line and column of broken JSON or the path of a wrong field.
 */
export function parseResult(textOrBytes: string | Uint8Array | ArrayBuffer, sourceName = 'the input'): Result {
  const value = parseInput(textOrBytes, sourceName);
  assertOurFormat(value, sourceName);
  return validateResult(value, sourceName);
}
