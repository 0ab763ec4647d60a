// Nothing runs in a process that is killed with SIGKILL, so its children need someone else to end them.
// The reaper is a small idle process that holds a pipe from this one, and cleans up when the pipe closes.
import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileError } from '../files/file-error.js';
import { killTree } from '../kill-tree.js';

/** Each line on its input is `+` or `-` and a process id or a folder, as JSON. */
const REAPER = `
const held = new Set();
require('readline').createInterface({ input: process.stdin })
  .on('line', (line) => (line[0] === '+' ? held.add(line.slice(1)) : held.delete(line.slice(1))))
  .on('close', () => {
    for (const item of [...held].map((text) => JSON.parse(text)).reverse()) {
      try {
        if (typeof item === 'string') require('fs').rmSync(item, { recursive: true, force: true, maxRetries: 3 });
        else (${killTree})(item, process.argv[1], require('child_process').spawnSync);
      } catch {}
    }
  });`;

let reaper: ChildProcess | undefined;

/** Starts the reaper now, so that its start cannot fall into a measurement. */
export function startReaper(): ChildProcess {
  if (reaper) return reaper;
  const env = { ...process.env, NODE_OPTIONS: '' };
  reaper = spawn(process.execPath, ['--input-type=commonjs', '-e', REAPER, process.platform], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
    windowsHide: true,
    env,
  });
  // The reaper is a second line of defence: if it is gone, the work goes on without it.
  reaper.on('error', () => {}).unref();
  (reaper.stdin as Socket).on('error', () => {}).unref();
  return reaper;
}

function hold(item: number | string): () => void {
  const { stdin } = startReaper();
  stdin?.write(`+${JSON.stringify(item)}\n`);
  return () => stdin?.write(`-${JSON.stringify(item)}\n`);
}

/**
 * Makes sure that a detached child and its descendants do not outlive this process.
 * Returns the function that kills whatever is left of them, which must be called once the child is done with.
 */
export function adoptProcessGroup(pid: number): () => void {
  let release: (() => void) | undefined = hold(pid);
  return () => {
    if (!release) return;
    killTree(pid, process.platform, spawnSync);
    release();
    release = undefined;
  };
}

/** A temporary folder that is removed when this process ends, however it does. */
export function scratchFolder(parent = tmpdir()): string {
  let folder: string;
  try {
    folder = mkdtempSync(join(parent, 'sweepbench-'));
  } catch (error) {
    throw fileError('write', `in the temporary folder ${parent}`, error);
  }
  hold(folder);
  process.once('exit', () => {
    try {
      rmSync(folder, { recursive: true, force: true });
    } catch {
      // A child is still writing there. The reaper ends it, and then removes the folder.
    }
  });
  return folder;
}

/**
 * A scheduler that ends a job sends SIGTERM to all its processes, in any order. A child that died of it must not be
 * taken for a failure before ours has had time to arrive.
 */
export async function awaitOwnSignal(status: number | null, signal: NodeJS.Signals | null): Promise<void> {
  if (signal === 'SIGTERM' || status === 143) await sleep(1000);
}
