import { exec } from 'node:child_process';
import { pbkdf2, pbkdf2Sync } from 'node:crypto';
import { once } from 'node:events';
import { readFile } from 'node:fs';
import { createServer, get } from 'node:http';
import { Readable, Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { promisify } from 'node:util';
import { describe, expect, it, onTestFinished } from 'vitest';
import { benchmark, toTable } from '../../../src/index.js';
import { codes } from '../machine.js';

const HASH = ['a', 'b', 200_000, 32, 'sha256'] as const;
const chunks = Array.from({ length: 100_000 }, () => Buffer.alloc(64));
const pipe = () => Readable.from(chunks).pipe(new Writable({ write: (_chunk, _encoding, done) => done() }));
const nothing = () => {};

async function codesOf(fn, settings) {
  const [point] = (await benchmark({ fn, memory: false, outputs: false, ...settings })).points;
  expect(point.status, point.error?.message).toBe('ok');
  return codes(point);
}

describe.each([
  ['adaptive', { maxTimeMs: 200 }],
  ['fixed', { runs: 6 }],
])('in %s mode', (_, settings) => {
  it.each([
    ['the thread pool', () => pbkdf2(...HASH, nothing)],
    ['a pipe', pipe],
    ['a file', () => readFile(import.meta.filename, nothing)],
    ['a timer', () => void setTimeout(nothing, 20)],
    ['a child process', () => void exec('sleep 0.4', nothing)],
    ['a promise that is not returned', () => void Promise.resolve().then(() => pbkdf2Sync(...HASH))],
    ['an async function that does not await', async () => void promisify(pbkdf2)(...HASH)],
  ])('work that is left to %s is pending', async (_, fn) => {
    expect(await codesOf(fn, settings)).toContain('pending');
  });

  it.each([
    ['synchronous work', () => pbkdf2Sync(...HASH)],
    ['awaited work on the thread pool', () => promisify(pbkdf2)(...HASH)],
    ['a pipe that is awaited', () => finished(pipe())],
    ['a race against a timeout', () => Promise.race([1, new Promise((resolve) => setTimeout(resolve, 900))])],
    ['a timer that is cleared', () => clearTimeout(setTimeout(nothing, 20))],
  ])('%s is not', async (_, fn) => {
    expect(await codesOf(fn, settings)).not.toContain('pending');
  });

  it('nor is a server that the first call starts, with its connections', async () => {
    let server;
    onTestFinished(() => once(server.close(), 'close'));
    async function fn() {
      if (!server) {
        server = createServer((_, response) => response.end('ok')).listen(0, '127.0.0.1');
        await once(server, 'listening');
      }
      const [response] = await once(get({ host: '127.0.0.1', port: server.address().port, agent: false }), 'response');
      await finished(response.resume());
    }
    expect(await codesOf(fn, settings)).not.toContain('pending');
  });
});

it('takes one timer that all calls share for no work of theirs', async () => {
  let timer;
  function debounced() {
    clearTimeout(timer);
    timer = setTimeout(nothing, 20);
  }
  expect(await codesOf(debounced, { maxTimeMs: 100 })).not.toContain('pending');
});

it('does not rank such work, and leaves none of it behind', async () => {
  let open = 0;
  function callback() {
    open++;
    pbkdf2(...HASH, () => open--);
  }
  const result = await benchmark({ cases: { sync: () => void pbkdf2Sync(...HASH), callback }, maxTimeMs: 200 });
  expect(toTable(result)).not.toMatch(/fastest|\d×/);
  expect(open).toBeLessThan(100);
});
