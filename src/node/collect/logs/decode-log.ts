import { isAscii, isUtf8 } from 'node:buffer';
import { decodeText, utf16Encoding } from '../../../result/decode.js';
import { UsageError } from '../../usage-error.js';

/** Western text seldom has four accented letters in a row; Cyrillic or Chinese read as Latin-1 has little else. */
const NOT_WESTERN = /[\u0080-\uffff]{4}/;

/** Throws a `UsageError` unless the runtime can decode an encoding of this name. */
export function checkEncoding(name: string): void {
  try {
    new TextDecoder(name);
  } catch {
    throw new UsageError(`unknown encoding "${name}"; use a name such as windows-1251, gbk or shift_jis`);
  }
}

/**
 * Decodes Unicode as it is, and anything else in the given encoding or as Latin-1. Several programs may write to one
 * log, so the choice is made line by line: a Latin-1 line does not spoil the UTF-8 lines around it.
 */
export function decodeLog(bytes: Buffer, encoding: string | undefined, warn: (message: string) => void): string {
  if (utf16Encoding(bytes)) return decodeText(bytes);
  if (isAscii(bytes)) return bytes.toString('latin1');
  if (isUtf8(bytes)) return decodeText(bytes);
  const text = encoding ? new TextDecoder(encoding).decode(bytes, { stream: true }) : decodeMixed(bytes, warn);
  if (text.includes('\ufffd')) warn(`some bytes are not valid ${encoding ?? 'UTF-8'} and are shown as \ufffd`);
  return text;
}

function decodeMixed(bytes: Buffer, warn: (message: string) => void): string {
  let text = '';
  let stretchStart = 0;
  let stretchIsUtf8 = true;
  function endStretch(end: number): void {
    const stretch = bytes.subarray(stretchStart, end);
    const decoded = stretchIsUtf8 ? stretch.toString() : decodeText(stretch);
    if (!stretchIsUtf8 && NOT_WESTERN.test(decoded)) warn('read as Latin-1, which looks wrong; name its --encoding');
    text += decoded;
    stretchStart = end;
    stretchIsUtf8 = !stretchIsUtf8;
  }
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = bytes.indexOf(0x0a, start) + 1 || bytes.length;
    const line = bytes.subarray(start, end);
    if (!isAscii(line) && isMostlyUtf8(line) !== stretchIsUtf8) endStretch(start);
  }
  endStretch(bytes.length);
  return text;
}

/** A stray byte, or a character cut short by a kill, leaves a line UTF-8. */
function isMostlyUtf8(line: Buffer): boolean {
  if (isUtf8(line)) return true;
  const text = line.toString();
  let lead = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code > 127) lead += code === 0xfffd ? -1 : 1;
  }
  return lead > 0;
}
