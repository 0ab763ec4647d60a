import { existsSync, mkdtempSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { RememberingWatch } from '../../../src/node/runner/core-memory.js';

function freshPath() {
  const folder = mkdtempSync(join(tmpdir(), 'cores-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, 'cores', 'one');
}

/** The load that a run takes for rest, where its probe reads `loadAt(i)`. */
function run(path, loadAt, readings = 1000) {
  const watch = new RememberingWatch(path);
  for (let i = 0; i < readings; i += 50)
    watch.add([{ elapsedNs: 1e6, probed: { loads: Array.from({ length: 50 }, (_, k) => loadAt(i + k)), stepNs: 2 } }]);
  return Number(watch.restingLoad.toFixed(1));
}

const scattered = (i) => 1.7 + ((i * 0.618034) % 1);

it('knows rest in a run that never sees it, also beside a steady neighbour', () => {
  const path = freshPath();
  expect([run(path, scattered), existsSync(path)]).toEqual([0, false]);
  expect([run(path, () => 1.4), run(path, scattered), run(path, () => 2.2)]).toEqual([1.4, 1.4, 1.4]);
});

it('gives up a load that was a steady neighbour', () => {
  const path = freshPath();
  expect([run(path, () => 2.6), run(path, scattered), run(path, () => 1.4)]).toEqual([2.6, 0, 1.4]);
  expect(Number(readFileSync(path, 'utf8'))).toBeCloseTo(1.4, 1);
});

it('forgets a load that has not been seen for a week, however often it was used', () => {
  const path = freshPath();
  run(path, () => 1.4);
  const age = (days) => utimesSync(path, ...Array(2).fill(new Date(Date.now() - days * 864e5)));
  age(6);
  expect(run(path, () => 2.2)).toBe(1.4);
  age(8);
  expect(run(path, () => 2.2)).toBe(2.2);
});

it('does without a file that is damaged, or cannot be written', () => {
  const path = freshPath();
  run(path, () => 1.4);
  for (const text of ['', 'words', '1e9', '-1']) {
    writeFileSync(path, text);
    expect(run(path, scattered)).toBe(0);
  }
  expect(run(join(path, 'below a file'), () => 1.4)).toBe(1.4);
});
