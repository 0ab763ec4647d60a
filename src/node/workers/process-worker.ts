import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { launchOf } from '../load/native/launch.js';
import { WATCH_VARIABLE } from '../load/watch/node-watch.js';
import { Excerpt } from './excerpt.js';
import { isFinal, MARK_PHASES, type Mark, type Request } from './protocol.js';
import { adoptProcessGroup, awaitOwnSignal } from './reaper.js';
import type { Worker, WorkerSetup } from './worker.js';
import { YOUNG_FLAG, YOUNG_VARIABLE } from './young-generation.js';

/** How long a dead worker's last output may take to arrive. A descendant that escaped could hold its pipes for ever. */
const DRAIN_MS = 500;

/** What only a process is started with. */
export interface ProcessSetup {
  /** Flags for the engine of Node or Deno. The user's own come later, and so win. */
  v8Flags?: string[];
  /** Whether its young generation starts at full size. */
  sizesYoung?: boolean;
  /** Whether the runtime's cache of compiled code is part of what is measured. */
  cachesCode?: boolean;
}

/** Starts a worker in Node, Deno or Bun. */
export function startProcess(runtime: 'node' | 'deno' | 'bun', setup: WorkerSetup & ProcessSetup): Worker {
  const v8Flags = [...(setup.v8Flags ?? []), ...(setup.sizesYoung ? [YOUNG_FLAG] : [])];
  const markPath = join(setup.folder, `${randomUUID()}.mark`);
  const markFile = openSync(markPath, 'w+');
  const { args, cwd, input, urls } = launchOf(
    runtime,
    setup.programs,
    new URL('./worker-process.js', import.meta.url),
    markPath,
    setup.cachesCode,
  );
  const denoFlags =
    runtime === 'deno' && v8Flags.length > 0 && [...v8Flags, process.env.DENO_V8_FLAGS ?? []].flat().join();
  const child = spawn(setup.path, runtime === 'node' ? [...v8Flags, ...args] : args, {
    cwd,
    // In a group of its own, Ctrl-C reaches only the command, which then stops the worker in good order.
    detached: true,
    stdio: [input ? 'pipe' : 'ignore', 'pipe', 'pipe', 'ipc'],
    windowsHide: true,
    env: {
      ...process.env,
      DENO_NO_UPDATE_CHECK: '1',
      ...(denoFlags && { DENO_V8_FLAGS: denoFlags }),
      [YOUNG_VARIABLE]: setup.sizesYoung ? '1' : undefined,
      // A worker would report its modules on the channel that carries its answers.
      [WATCH_VARIABLE]: undefined,
    },
  });
  // A runtime that dies before it has read this is reported as any other death.
  child.stdin?.on('error', () => {}).end(input);
  const killGroup = child.pid ? adoptProcessGroup(child.pid) : undefined;
  const closed = new Promise((resolve) => child.on('close', resolve));
  const drained = (): Promise<unknown> => Promise.race([closed, sleep(DRAIN_MS, null, { ref: false })]);

  function lastMark(): Mark | null {
    const mark = new Float64Array(3);
    readSync(markFile, mark, 0, mark.byteLength, 0);
    return mark[0] > 0 ? { count: mark[0], index: mark[1], phase: MARK_PHASES[mark[2]], exact: true } : null;
  }

  let outOfMemory = false;
  const excerpt = new Excerpt(setup.log);
  for (const stream of [child.stdout, child.stderr]) stream?.on('data', excerpt.listener());
  child.stderr?.on('data', (chunk: Buffer) => {
    outOfMemory ||= /out of memory/i.test(chunk.toString('latin1'));
  });
  child.on('message', async (request: Request) => {
    // Output travels apart from messages. What was written before this one has been read when the loop has turned.
    if (isFinal(request)) setImmediate(() => excerpt.flush());
    const reply = await setup.answer(request);
    if (child.connected) child.send({ ...reply, urls: reply.job && urls }, () => {});
  });
  child.on('error', (error) => setup.died(`${runtime} could not be run: ${error.message}`));
  child.on('exit', async (status, signal) => {
    killGroup?.();
    await drained();
    await awaitOwnSignal(status, signal);
    if (outOfMemory) setup.died('the process ran out of memory', true);
    else if (signal)
      setup.died(`the process was killed by ${signal}${signal === 'SIGKILL' ? ', perhaps for lack of memory' : ''}`);
    else setup.died(`the process exited with status ${status}`);
  });

  return {
    lastMark,
    async kill() {
      killGroup?.();
      await drained();
      excerpt.flush();
      child.stdout?.destroy();
      child.stderr?.destroy();
      closeSync(markFile);
    },
  };
}
