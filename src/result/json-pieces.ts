/**
 * Reads a result that is too long for one string. Its UTF-8 bytes are cut at commas between points, and each piece
 * is closed and reopened so that it is a JSON document of its own:
 *
 *     {"format":..., "points":[a, b      ]}
 *     {"points":[    c, d                ]}
 *     {"points":[    e], "more":...}
 */
import { type Position, parseJsonText, positionAfter } from './json-text.js';
import { MAX_TEXT_LENGTH } from './limits.js';

/** Small enough that a piece's text adds little to the memory that the points themselves take. */
const PIECE_BYTES = 32_000_000;
const REOPEN = '{"points":[';
const CLOSE = ']}';

/** Offsets of commas directly inside the top-level `points` array, at least `pieceBytes` apart. */
function findCuts(bytes: Uint8Array, pieceBytes: number): number[] {
  const [quote, backslash, comma, openList, closeList, openObject, closeObject] = new TextEncoder().encode('"\\,[]{}');
  const cuts: number[] = [];
  let depth = 0;
  let inPoints = false;
  let nextCut = pieceBytes;
  for (let i = 0; i < bytes.length; i++) {
    const byte = bytes[i];
    if (byte === quote) {
      const start = ++i;
      for (; i < bytes.length && bytes[i] !== quote; i++) if (bytes[i] === backslash) i++;
      if (depth === 1) inPoints = i - start === 6 && String.fromCharCode(...bytes.subarray(start, i)) === 'points';
    } else if (byte === openList || byte === openObject) {
      if (++depth === 2 && byte === openObject) inPoints = false;
    } else if (byte === closeList || byte === closeObject) depth--;
    else if (byte === comma && inPoints && depth === 2 && i >= nextCut) {
      cuts.push(i);
      nextCut = i + pieceBytes;
    }
  }
  return cuts;
}

/** Parses UTF-8 JSON whose bulk is a top-level `points` array, holding only one piece of its text at a time. */
export function parseJsonPieces(bytes: Uint8Array, sourceName: string, pieceBytes = PIECE_BYTES): unknown {
  const points: unknown[] = [];
  let fields = {};
  let from = 0;
  let position: Position = { line: 1, column: 1 };
  for (const to of [...findCuts(bytes, pieceBytes), bytes.length]) {
    if (to - from > MAX_TEXT_LENGTH) {
      throw new RangeError(
        `${sourceName} is too large: past ${MAX_TEXT_LENGTH / 1e6} MB, a result must be UTF-8 and consist mostly of points`,
      );
    }
    const text = new TextDecoder().decode(bytes.subarray(from, to));
    if (from === 0 && to === bytes.length) return parseJsonText(text, sourceName);
    const before = from === 0 ? '' : REOPEN;
    const start = { line: position.line, column: position.column - before.length };
    const piece = parseJsonText(before + text + (to === bytes.length ? '' : CLOSE), sourceName, start) as {
      points: Iterable<unknown>;
    };
    for (const point of piece.points) points.push(point);
    fields = { ...fields, ...piece };
    position = positionAfter(`${text},`, position);
    from = to + 1;
  }
  return { ...fields, points };
}
