// A lock is a file that is created exclusively, which network file systems support where they may not support flock.
// Its holder touches it now and then. So another machine, which cannot look for the process, can still tell a live lock
// from one that kill -9 left: by whether its time changes, which needs no agreement between clocks.
import { createHash } from 'node:crypto';
import { mkdirSync, rmdirSync, rmSync } from 'node:fs';
import { readFile, utimes } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { printable } from '../../report/text/printable.js';
import { UsageError } from '../usage-error.js';
import { fileError } from './file-error.js';
import { create, look, type Sighting } from './lock-file.js';
import { describeHolder, isRunning, ownHolder, parseHolder } from './lock-holder.js';
import { BOOKKEEPING_PREFIX } from './run-index.js';

/** How often a lock is touched, and how long one may go untouched before it counts as left behind. */
export interface LockTimes {
  touchMs: number;
  silenceMs: number;
}

/** Ten missed touches leave room for a busy file server, and are still a short wait. */
const TIMES: LockTimes = { touchMs: 2000, silenceMs: 20_000 };

/** Clocks that share a file system differ by less than this, so a lock that is older needs no watching. */
const CLOCK_DOUBT_MS = 3_600_000;

/** Whether the holder of a lock is at work, has left it behind, or whether the lock is by now another. */
async function judge(path: string, seen: Sighting, times: LockTimes): Promise<'held' | 'left' | 'changed'> {
  const holder = parseHolder(seen.text);
  const running = holder ? isRunning(holder) : undefined;
  if (running !== undefined) return running ? 'held' : 'left';
  if (Date.now() - seen.touchedMs > CLOCK_DOUBT_MS) return 'left';
  if (holder) {
    const wait = `Waiting up to ${times.silenceMs / 1000} s to see whether ${describeHolder(holder)} is still running.`;
    process.stderr.write(`${printable(wait)}\n`);
  }
  for (const endMs = performance.now() + times.silenceMs; performance.now() < endMs; ) {
    await sleep(times.touchMs / 10);
    const now = look(path);
    if (now?.text !== seen.text) return 'changed';
    if (now.touchedMs !== seen.touchedMs) return 'held';
  }
  return 'left';
}

/** Rejects with a `UsageError` that names the holder where a lock is held. Gives a lock that was left behind. */
export async function refuseIfHeld(path: string, subject: string, times = TIMES): Promise<Sighting | null> {
  const seen = look(path);
  if (!seen) return null;
  const verdict = await judge(path, seen, times);
  if (verdict !== 'held') return verdict === 'left' ? seen : null;
  const holder = describeHolder(parseHolder(seen.text));
  throw new UsageError(printable(`${subject} is being written by ${holder}: wait for it to end, or stop it`));
}

async function acquire(path: string, text: string, subject: string, times: LockTimes): Promise<void> {
  while (!create(path, text)) {
    const seen = await refuseIfHeld(path, subject, times);
    if (!seen) continue;
    // Two commands may find the same lock left behind. Only one at a time may remove it, or the slower would remove
    // the quicker's new lock.
    const name = createHash('sha256')
      .update(`${basename(path)}${seen.text}`)
      .digest('hex')
      .slice(0, 16);
    const claim = join(dirname(path), `${BOOKKEEPING_PREFIX}${name}.claim`);
    await acquire(claim, text, subject, times);
    if (look(path)?.text === seen.text) rmSync(path, { force: true });
    rmSync(claim, { force: true });
  }
}

/** Touches a lock until the function that it returns is called. */
function keepTouching(path: string, text: string, times: LockTimes, lost: (found: string) => void): () => void {
  let touchedAtMs = Date.now();
  const check = (found = text): void => (found === text ? undefined : lost(found));
  const timer = setInterval(() => {
    // After a suspension nothing may be written before the lock is checked. Otherwise this must not hold up a timing.
    try {
      if (Date.now() - touchedAtMs > times.silenceMs / 2) check(look(path)?.text);
    } catch {
      // A file server that is away just now is no reason to end the sweep.
    }
    touchedAtMs = Date.now();
    readFile(path, 'utf8')
      .then(check)
      .then(() => utimes(path, new Date(), new Date()))
      .catch(() => {});
  }, times.touchMs).unref();
  return () => clearInterval(timer);
}

/** Removes `folder` and its parents up to `first`, as far as they are empty. */
function removeEmpty(folder: string, first: string): void {
  for (let path = folder; path.length >= first.length; path = dirname(path)) rmdirSync(path);
}

/**
 * Takes the lock at a path until this process ends, or until the function that it returns is called. Rejects with a
 * `UsageError` that names the holder where another command has it. `subject` is what the lock stands for.
 */
export async function lock(lockPath: string, subject: string, times = TIMES): Promise<() => void> {
  const path = resolve(lockPath);
  const text = `${JSON.stringify(ownHolder())}\n`;
  let firstCreated: string | undefined;
  try {
    firstCreated = mkdirSync(dirname(path), { recursive: true });
    await acquire(path, text, subject, times);
  } catch (error) {
    throw fileError('write', subject, error);
  }
  const stopTouching = keepTouching(path, text, times, (found) => {
    const holder = describeHolder(parseHolder(found));
    process.stderr.write(`sweepbench: ${printable(`${subject} was taken over by ${holder}, so this command stops`)}\n`);
    process.exit(2);
  });
  const release = (): void => {
    stopTouching();
    process.off('exit', release);
    try {
      if (look(path)?.text === text) rmSync(path);
      if (firstCreated) removeEmpty(dirname(path), firstCreated);
    } catch {
      // A folder that holds files stays, and a lock that stays blocks nobody.
    }
  };
  // Of several locks in a new folder, the first must go last.
  process.prependListener('exit', release);
  return release;
}
