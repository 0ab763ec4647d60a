import { expect, it } from 'vitest';
import { loopFor } from '../../../src/measure/timing/loop.js';

const [one, twin] = [() => 1, () => 1];

it('gives the points of one function one loop, and its twin another', () => {
  const [first, again, other] = [one, one, twin].map((fn) => loopFor({ fn, plan: {} }));
  expect(again).toBe(first);
  expect(other).not.toBe(first);
});

it('gives all functions one loop in fixed mode', () => {
  expect(loopFor({ fn: one, plan: { runs: 1 } })).toBe(loopFor({ fn: twin, plan: { runs: 1 } }));
});
