import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { lock } from '../../../src/node/files/lock.js';
import { ownHolder } from '../../../src/node/files/lock-holder.js';

const BRIEF = { touchMs: 20, silenceMs: 200 };
const elsewhere = () => JSON.stringify({ ...ownHolder(), host: 'node7', processTable: 'node7', pid: 4711 });

let folder;
let path;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'lock-'));
  path = join(folder, 'lock');
  vi.spyOn(process.stderr, 'write').mockReturnValue(true);
});
afterEach(() => {
  vi.restoreAllMocks();
  rmSync(folder, { recursive: true });
});

it('refuses a second taker by naming the first, and leaves nothing once released', async () => {
  const nested = join(folder, 'new', 'er', 'lock');
  const release = await lock(nested, 'out.json');
  await expect(lock(nested, 'out.json')).rejects.toThrow(`out.json is being written by process ${process.pid} on`);
  release();
  expect(readdirSync(folder)).toEqual([]);
});

it("honours another machine's lock while it is touched", async () => {
  const text = elsewhere();
  writeFileSync(path, text);
  const timer = setInterval(() => writeFileSync(path, text), 20);
  onTestFinished(() => clearInterval(timer));
  await expect(lock(path, 'x', { touchMs: 20, silenceMs: 60_000 })).rejects.toThrow('process 4711 on node7');
  clearInterval(timer);
});

it.each([
  ['by another machine', elsewhere],
  ['empty', () => ''],
  ...(existsSync('/proc/self/stat')
    ? [['under an id that is now in use again', () => JSON.stringify({ ...ownHolder(), startTicks: '1' })]]
    : []),
])('gives a lock that was left %s to exactly one of several takers', async (_, text) => {
  writeFileSync(path, text());
  const outcomes = await Promise.allSettled([1, 2, 3, 4].map(() => lock(path, 'x', BRIEF)));
  const winners = outcomes.filter(({ status }) => status === 'fulfilled');
  expect([winners.length, readdirSync(folder)]).toEqual([1, ['lock']]);
  winners[0].value();
});

it('stops a holder whose lock was taken over, and leaves the new lock alone', async () => {
  const exit = vi.spyOn(process, 'exit').mockReturnValue(undefined);
  const release = await lock(path, 'x', BRIEF);
  writeFileSync(path, elsewhere());
  await vi.waitFor(() => expect(exit).toHaveBeenCalledWith(2), { timeout: 60_000 });
  release();
  expect(readFileSync(path, 'utf8')).toContain('node7');
});
