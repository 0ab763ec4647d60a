// A pipe can be read once, and every run needs all of it, so it is copied to a file first. Programs that start us often
// leave a pipe open that they never write to, so one that stays silent cannot be waited for.
import { once } from 'node:events';
import { createReadStream, createWriteStream, fstatSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { formatBytes } from '../../result/units.js';
import { fileError } from '../files/file-error.js';
import { UsageError } from '../usage-error.js';
import { scratchFolder } from '../workers/reaper.js';
import { isStdinShared } from './shared-stdin.js';

/** A shell's pipe is there for a reason, and gets time to start. A socket is mostly a parent's default, and gets little. */
const PIPE_WAIT_MS = 2000;
const SOCKET_WAIT_MS = 50;

/** Unasked, no more than this is copied: the pipe may never end, as that of `yes` does not. */
const MOST_UNASKED_BYTES = 2 ** 28;

const NO_INPUT = 'for no input, add < /dev/null';

/** What there is on standard input, where no flag says what to do with it. */
export type Stdin = 'nothing' | 'data' | 'silence';

function statsOf(path: string): Stats | undefined {
  try {
    return path === '-' ? fstatSync(0) : statSync(path);
  } catch {
    return undefined;
  }
}

/** Whether `--input` names something that can be read only once: standard input, or the pipe of `<(command)`. */
export function isPiped(input: string): boolean {
  return input === '-' || input === '/dev/stdin' || statsOf(input)?.isFIFO() === true;
}

/** Looks at standard input, and tells the user where commands will not get what may be there. */
export async function inspectStdin(): Promise<Stdin> {
  const stats = statsOf('-');
  if (!stats || !(stats.isFIFO() || stats.isSocket() || (stats.isFile() && stats.size > 0))) return 'nothing';
  if (isStdinShared()) {
    process.stderr.write(
      "Standard input is the calling script's too, so the commands do not get it. --input - gives it to them.\n",
    );
    return 'nothing';
  }
  if (stats.isFile()) return 'data';
  const { stdin } = process;
  const patience = AbortSignal.timeout(stats.isFIFO() ? PIPE_WAIT_MS : SOCKET_WAIT_MS);
  await once(stdin, 'readable', { signal: patience }).catch(() => {});
  if (stdin.readableLength > 0) return 'data';
  if (!patience.aborted) return 'nothing';
  if (stats.isFIFO())
    process.stderr.write('Standard input is silent, so the commands get no input. --input - waits for it.\n');
  stdin.unref();
  return 'silence';
}

/** A signal that aborts, with the error to report, when data arrives on a standard input that was silent. */
export function lateData(): AbortSignal {
  const controller = new AbortController();
  process.stdin.on('error', () => {});
  process.stdin.on('data', (chunk) => {
    // Under `ssh host sweepbench ...` the pipe is the user's keyboard, and a press of Enter must not end the sweep.
    if (String(chunk).trim() === '') return;
    process.stdin.destroy();
    const problem = 'data arrived on standard input after the first command had started without it';
    controller.abort(new UsageError(`${problem}: add --input - to wait for it; ${NO_INPUT}`));
  });
  return controller.signal;
}

async function* limited(source: Readable): AsyncGenerator<Buffer> {
  let bytes = 0;
  for await (const chunk of source) {
    bytes += chunk.length;
    if (bytes > MOST_UNASKED_BYTES) {
      const problem = `standard input has more than ${formatBytes(MOST_UNASKED_BYTES)}`;
      throw new UsageError(`${problem}: add --input - to give all of it to every run; ${NO_INPUT}`);
    }
    yield chunk;
  }
}

/** Copies piped data to a temporary file, and returns its path. Without `input` it is standard input, unasked. */
export async function keepPipedData(input?: string): Promise<string> {
  const path = join(scratchFolder(), 'input');
  if (input === undefined) process.stderr.write(`Reading standard input, which every run gets; ${NO_INPUT}.\n`);
  const isStdin = input === undefined || input === '-' || input === '/dev/stdin';
  const source = isStdin ? process.stdin : createReadStream(input);
  try {
    await pipeline(input === undefined ? limited(source) : source, createWriteStream(path));
  } catch (error) {
    throw fileError('write', `a copy of the input in ${path}`, error);
  }
  return path;
}
