import { expect, it, vi } from 'vitest';
import { Collision, RunIn } from '../../../src/node/runner/run-in.js';

vi.mock('node:os', () => ({ availableParallelism: () => 2 }));

/** Points in processes of their own, whose calls fail where `failsBeside` and another process is running. */
function pointsOf(...kinds) {
  let running = 0;
  return kinds.map(({ warmUpMs = 50, callNs = 1e5, leftMs = 3000, grownBytes = 0, failsBeside = false }) => {
    const one = {
      warmUpNs: warmUpMs * 1e6,
      isSteady: true,
      callNs,
      leftNs: leftMs * 1e6,
      kept: [],
      warmTurns: [],
      ranNs: 0,
      chargedNs: 0,
    };
    async function execute(_, [{ spanNs }]) {
      running++;
      await new Promise(setImmediate);
      const failure = failsBeside && running > 1 ? { status: 'error' } : undefined;
      running--;
      one.ranNs += spanNs;
      return [{ spentNs: spanNs, finding: { grownBytes }, failure }];
    }
    const point = {
      task: { index: 0 },
      executor: { execute },
      allowance: { runInNs: 1.2e9, samplingNs: 200e6 },
      charge(ns, failure) {
        one.chargedNs += ns;
        point.failure ??= failure;
      },
    };
    return Object.assign(one, {
      point,
      add() {},
      circumstances: { facts: { clock: { resolutionNs: 1 } }, totalNs: 3e9 },
    });
  });
}

async function runIn(points, alone = false) {
  const runner = new RunIn(alone, () => false);
  for (let turns = 0; turns < 2; turns++) await runner.consider(points);
  return points.map(({ ranNs, chargedNs }) => [Math.round(ranNs / 1e8) / 10, chargedNs / ranNs || 0]);
}

it('runs a library and its rivals in once, side by side, and shares the time among them', async () => {
  expect(await runIn(pointsOf({}, { warmUpMs: 2 }, {}))).toEqual([
    [1.1, 0.5],
    [1.2, 0.5],
    [1.1, 1],
  ]);
});

it('leaves tight loops and slow calls alone', async () => {
  expect(await runIn(pointsOf({ warmUpMs: 2 }, { callNs: 80e6 }))).toEqual([
    [0, 0],
    [0, 0],
  ]);
});

it("runs a comparison's sides in from the start, for a short time unless they are still warming up", async () => {
  const sides = pointsOf({ warmUpMs: 0 }, { warmUpMs: 0 });
  for (const { point } of sides) Object.assign(point.allowance, { isSide: true, runInNs: 200e6 });
  Object.defineProperty(sides[1], 'isSteady', { get: () => sides[1].ranNs > 500e6 });
  expect(await runIn(sides)).toEqual([
    [0.2, 0.5],
    [0.5, 0.5],
  ]);
});

it('keeps time for the samples, and stops a function that fills the memory', async () => {
  expect(await runIn(pointsOf({ leftMs: 600 }))).toEqual([[0.4, 1]]);
  expect(await runIn(pointsOf({ leftMs: 300 }))).toEqual([[0, 0]]);
  expect(await runIn(pointsOf({ grownBytes: 30e6 }))).toEqual([[0.1, 1]]);
});

it('does not blame a point for failing beside another process', async () => {
  await expect(runIn(pointsOf({ failsBeside: true }, {}))).rejects.toThrow(Collision);
  expect(await runIn(pointsOf({ failsBeside: true }, {}), true)).toEqual([
    [1.1, 1],
    [1.1, 1],
  ]);
});
