// The entry of a worker in Node, Deno or Bun. Its argument is the file that it writes its marks to.
import { openSync, writeSync } from 'node:fs';
import process from 'node:process';
import { describeError } from '../../../measure/execute/errors.js';
import { MARK_PHASES, type Reply, type Request } from '../protocol.js';
import { work } from './work.js';

const send = process.send?.bind(process);
// A benchmark that finds `process.send` would take itself for a child of its own.
process.send = undefined;
const markFile = openSync(process.argv[2], 'r+');
const mark = new Float64Array(3);
const markBytes = new Uint8Array(mark.buffer);

// Taken now, since a bench file may replace it.
const later = setTimeout;

/** Lets an error that was left in a promise or a timer surface. Deno and Bun may report a rejection after the next timer. */
async function letErrorsSurface(): Promise<void> {
  for (let turn = 0; turn < 2; turn++) await new Promise((resolve) => later(resolve, 1));
}

async function ask(request: Request): Promise<Reply> {
  if (request.type === 'ready' || (request.type === 'answered' && request.final)) await letErrorsSurface();
  return new Promise((resolve) => {
    process.once('message', resolve);
    send?.(request);
  });
}

const crash = (reason: unknown): unknown => send?.({ type: 'crashed', error: describeError('call', reason) });
process.on('uncaughtException', crash).on('unhandledRejection', crash);
process.on('disconnect', () => process.exit());

void work({
  ask,
  mark(index, phase) {
    mark[0]++;
    mark[1] = index;
    mark[2] = MARK_PHASES.indexOf(phase);
    writeSync(markFile, markBytes, 0, markBytes.length, 0);
  },
});
