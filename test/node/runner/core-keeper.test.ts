import { expect, it } from 'vitest';
import { createCoreKeeper } from '../../../src/node/runner/core-keeper.js';

const turn = { calls: 1, batches: 1, elapsedNs: 100, lostNs: 0, userNs: 100, systemNs: 0, besideNs: 0 };
const pointIn = (pid, rest) => ({
  isSteady: true,
  warmTurns: [turn],
  point: { executor: { pid }, allowance: {} },
  ...rest,
});

function keeperOn(core) {
  const events = [];
  const keeper = createCoreKeeper(core, async (pids) => {
    events.push(pids);
    return { move: async () => events.push('move'), release: async () => events.push('release') };
  });
  return { keeper, events };
}

it('keeps warm rivals on one core, but for those that wait or have threads', async () => {
  const { keeper, events } = keeperOn({ sharedForNs: 0, isWorthWaiting: true });
  await keeper.keep([pointIn(1), pointIn(2, { isSteady: false })]);
  expect(events).toEqual([]);
  const others = [pointIn(3, { hasOwnThreads: true }), pointIn(4, { warmTurns: [{ ...turn, userNs: 10 }] })];
  for (let turns = 0; turns < 2; turns++) await keeper.keep([pointIn(1), pointIn(2), ...others]);
  await keeper.release();
  expect(events).toEqual([[1, 2], 'release']);
});

it('tries the next core every 50 ms while the core is shared, unless none was ever seen at rest', async () => {
  const core = { sharedForNs: 0, isWorthWaiting: true, restingLoad: 0 };
  const { keeper, events } = keeperOn(core);
  const movesAfter = async (sharedForMs) => {
    core.sharedForNs = sharedForMs * 1e6;
    await keeper.keep([pointIn(1)]);
    return events.length - 1;
  };
  const moves = [];
  for (const ms of [20, 60, 90, 120, 0, 60]) moves.push(await movesAfter(ms));
  core.isWorthWaiting = false;
  expect([...moves, await movesAfter(5000)]).toEqual([0, 1, 1, 2, 2, 3, 3]);
  core.restingLoad = 1;
  expect(await movesAfter(5000)).toBe(4);
});
