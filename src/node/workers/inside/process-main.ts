// The entry of a worker in Node, Deno or Bun. Its arguments are the file that it writes its marks to, and the
// plan and the URL of its loader.
import { openSync, writeSync } from 'node:fs';
import process from 'node:process';
import { describeError } from '../../../measure/execute/errors.js';
import { isFinal, MARK_PHASES, type Reply, type Request } from '../protocol.js';
import { START_COVERAGE, type Use } from '../tracing.js';
import { YOUNG_VARIABLE } from '../young-generation.js';
import { inspect } from './inspector.js';
import { drainOutput, letErrorsSurface, withRealTicks, writeOutputAtOnce } from './process-io.js';
import { takeYoungGeneration } from './take-young.js';
import { tracePlaces } from './trace-places.js';
import { watchUse } from './watch-use.js';
import { work } from './work.js';

const send = process.send?.bind(process);
// A benchmark that finds `process.send` would take itself for a child of its own.
process.send = undefined;
const [markPath, , loaderUrl] = process.argv.slice(2);
const markFile = openSync(markPath, 'r+');
const mark = new Float64Array(3);
const markBytes = new Uint8Array(mark.buffer);

writeOutputAtOnce();
if (process.env[YOUNG_VARIABLE]) takeYoungGeneration();
const { logLoaded }: typeof import('../../load/hooks/main.js') = await import(loaderUrl);

function ask(request: Request): Promise<Reply> {
  return withRealTicks(async () => {
    const settles = request.type === 'ready' || isFinal(request);
    if (settles) await letErrorsSurface();
    if (settles || request.type === 'listed') logLoaded();
    await drainOutput();
    return new Promise((resolve) => {
      process.once('message', resolve);
      send?.(request);
    });
  });
}

const crash = (reason: unknown): unknown => send?.({ type: 'crashed', error: describeError('call', reason) });
process.on('uncaughtException', crash).on('unhandledRejection', crash);
process.on('disconnect', () => process.exit());

let takeUse: (() => Use) | undefined;

void work({
  ask,
  async takeStep(step) {
    if (step.type === 'use') return { value: takeUse?.() };
    return step.type === 'inspect' ? inspect(step) : tracePlaces(step);
  },
  async startTracing() {
    for (const [method, params] of 'Bun' in globalThis ? [] : START_COVERAGE)
      await inspect({ type: 'inspect', method, params });
    takeUse = watchUse();
  },
  mark(index, phase) {
    mark[0]++;
    mark[1] = index;
    mark[2] = MARK_PHASES.indexOf(phase);
    writeSync(markFile, markBytes, 0, markBytes.length, 0);
  },
});
