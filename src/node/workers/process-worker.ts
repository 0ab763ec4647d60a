import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { MARK_PHASES, type Request } from './protocol.js';
import { adoptProcessGroup, awaitOwnSignal } from './reaper.js';
import type { Worker, WorkerSetup } from './worker.js';

/** Node's own flags, such as a heap limit, pass on to the worker. Deno gives a bench file what Node and Bun do. */
const ARGUMENTS = {
  node: process.execArgv.filter((flag) => !flag.startsWith('--inspect')),
  deno: ['run', '--allow-all', '--quiet', '--no-lock'],
  bun: ['run'],
};

/** How long a dead worker's last output may take to arrive. A descendant that escaped could hold its pipes for ever. */
const DRAIN_MS = 500;

/** Starts a worker in Node, Deno or Bun. */
export function startProcess(runtime: keyof typeof ARGUMENTS, setup: WorkerSetup): Worker {
  const markPath = join(setup.folder, `${randomUUID()}.mark`);
  const markFile = openSync(markPath, 'w+');
  const entry = fileURLToPath(new URL('./worker-process.js', import.meta.url));
  const child = spawn(setup.path, [...ARGUMENTS[runtime], entry, markPath], {
    // In a group of its own, Ctrl-C reaches only the command, which then stops the worker in good order.
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    windowsHide: true,
    env: { ...process.env, DENO_NO_UPDATE_CHECK: '1' },
  });
  const killGroup = child.pid ? adoptProcessGroup(child.pid) : undefined;
  const closed = new Promise((resolve) => child.on('close', resolve));
  const drained = (): Promise<unknown> => Promise.race([closed, sleep(DRAIN_MS, null, { ref: false })]);

  let outOfMemory = false;
  child.stdout?.on('data', setup.log);
  child.stderr?.on('data', (chunk: Buffer) => {
    outOfMemory ||= /out of memory/i.test(chunk.toString('latin1'));
    setup.log(chunk);
  });
  child.on('message', async (request: Request) => {
    const reply = await setup.answer(request);
    const bundles = reply.job && setup.bundles.map((path) => pathToFileURL(path).href);
    if (child.connected) child.send({ ...reply, bundles }, () => {});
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
    lastMark() {
      const mark = new Float64Array(3);
      readSync(markFile, mark, 0, mark.byteLength, 0);
      return mark[0] > 0 ? { count: mark[0], index: mark[1], phase: MARK_PHASES[mark[2]], exact: true } : null;
    },
    async kill() {
      killGroup?.();
      await drained();
      child.stdout?.destroy();
      child.stderr?.destroy();
      closeSync(markFile);
    },
  };
}
