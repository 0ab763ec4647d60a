import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { encodeOutput } from '../../result/output.js';
import type { Json } from '../../result/result.js';
import { cleanLine } from '../collect/logs/clean-line.js';
import { decodeLog } from '../collect/logs/decode-log.js';
import { type Metrics, readMetrics } from '../collect/metrics.js';

/** What a run wrote to its standard output. */
export type RunOutput = Metrics & {
  /** The text without its last line end, or a digest where it is long. */
  output: Json;
};

/** Programs state their settings first and their results last, so this much is read at each end of a long output. */
export const END_BYTES = 2 ** 20;

/** Enough for a short stack trace. */
const TAIL_BYTES = 2000;
const TAIL_LINES = 10;

/** Reads a run's output, in memory that does not depend on its size. */
export async function readOutput(path: string): Promise<RunOutput> {
  const size = sizeOf(path);
  if (size <= 2 * END_BYTES) {
    const text = decode(readPart(path, 0, size));
    return { output: encodeOutput(text.replace(/\r?\n$/, '')), ...readMetrics(text) };
  }
  const [head, tail] = [0, size - END_BYTES].map((start) => readPart(path, start, END_BYTES));
  // A line that is cut could give half a key or half a number.
  const lines = [head.subarray(0, head.lastIndexOf(10) + 1), tail.subarray(tail.indexOf(10) + 1 || tail.length)];
  const output = { $type: 'string', digest: await digestOfFile(path), length: size };
  return { output, ...readMetrics(decode(Buffer.concat(lines))), partlyRead: true };
}

/** The last lines of a standard error file, without colours. */
export function readErrorTail(path: string): string {
  const size = sizeOf(path);
  const length = Math.min(size, TAIL_BYTES);
  const lines = decode(readPart(path, size - length, length)).split('\n');
  return lines.map(cleanLine).join('\n').trim().split('\n').slice(-TAIL_LINES).join('\n');
}

/** A file's size; 0 where the command has removed it. */
export function sizeOf(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.size ?? 0;
}

async function digestOfFile(path: string): Promise<string> {
  const hash = createHash('sha256');
  const buffer = Buffer.alloc(END_BYTES);
  const file = await open(path);
  try {
    for (let read = await file.read(buffer); read.bytesRead > 0; read = await file.read(buffer)) {
      hash.update(buffer.subarray(0, read.bytesRead));
    }
  } finally {
    await file.close();
  }
  return hash.digest('hex').slice(0, 16);
}

function decode(bytes: Buffer): string {
  return decodeLog(bytes, undefined, () => {});
}

function readPart(path: string, start: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  if (length === 0) return bytes;
  const file = openSync(path, 'r');
  try {
    return bytes.subarray(0, readSync(file, bytes, 0, length, start));
  } finally {
    closeSync(file);
  }
}
