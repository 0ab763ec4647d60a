import { expect, it } from 'vitest';
import { watchWithoutOwn } from '../../../src/measure/timing/own-bytes.js';

/** Watches a call of 1,000 bytes. The probe's idle readings are `before` and `after` it, and all must be taken. */
async function watchWith(before, after) {
  const unread = [...before, after];
  const { memory, isRough } = await watchWithoutOwn(1, async (_calls, idleLoop) => ({
    memory: { allocated: idleLoop ? unread.shift() : Math.min(...before) + 1000 },
  }));
  expect(unread).toEqual([]);
  return { allocated: memory.allocated, isRough };
}

it('reads the probe once before a batch while it takes what it last did, and otherwise twice', async () => {
  expect(await watchWith([900, 500], 500)).toEqual({ allocated: 1000, isRough: false });
  expect(await watchWith([500], 500)).toEqual({ allocated: 1000, isRough: false });
  expect(await watchWith([700, 500], 500)).toEqual({ allocated: 1000, isRough: false });
  expect(await watchWith([400, 400], 400)).toEqual({ allocated: 1000, isRough: false });
});

it('calls a reading rough where the probe changed during the batch', async () => {
  expect(await watchWith([300, 300], 200)).toEqual({ allocated: 1000, isRough: true });
});
