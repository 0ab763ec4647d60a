/**
 * Turns a file's bytes into text, however an editor or a shell saved them: UTF-8 or UTF-16, with or without a
 * byte-order mark. Bytes that are not valid UTF-8 are read as Windows-1252, which covers Latin-1.
 */
export function decodeText(bytes: Uint8Array): string {
  const wide = utf16Encoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Without `stream`, Node 20 takes a shortcut that reads € and curly quotes as control characters.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}

/** Names the byte order of UTF-16 text, from its mark or from the zero bytes that ASCII characters leave in it. */
export function utf16Encoding(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const pairs = Math.min(bytes.length >> 1, 512);
  const zeros = [0, 0];
  for (let i = 0; i < pairs * 2; i++) if (bytes[i] === 0) zeros[i & 1]++;
  if (zeros[1] > pairs / 4 && zeros[0] < zeros[1] / 8) return 'utf-16le';
  if (zeros[0] > pairs / 4 && zeros[1] < zeros[0] / 8) return 'utf-16be';
  return null;
}
