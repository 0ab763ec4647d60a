import { expect, it } from 'vitest';
import { watchV8 } from '../../src/host/v8-watch.js';
import { UseReadings } from '../../src/measure/memory/use-readings.js';

/** What is made of an engine whose young space grows by 8 kB, while other threads move the rest. */
function watchWith({ young = 8000, old = 0, buffers = 0, malloced = 0, code = 0 }, sweepsInline = true) {
  let share = 0;
  const v8 = {
    getHeapStatistics: () => ({ external_memory: 2e7 + share * buffers, malloced_memory: 4e6 + share * malloced }),
    getHeapSpaceStatistics: () => [
      { space_name: 'new_space', space_used_size: 1e5 + share * young },
      { space_name: 'old_space', space_used_size: 5e6 + share * old },
      { space_name: 'code_space', space_used_size: 3e5 + share * code },
    ],
    GCProfiler: class {
      start() {}
      stop = () => ({ statistics: [] });
    },
  };
  const stop = watchV8({ getBuiltinModule: (name) => (name === 'v8' ? v8 : { Buffer }) }, sweepsInline);
  share = 1;
  return stop();
}

it.each([{ old: -7900 }, { old: -8e5 }, { buffers: -6000 }])('a late sweep, %j, hides no allocation', (sweep) => {
  expect(watchWith(sweep)).toMatchObject({ allocated: 8000, peak: 8000 });
});

it('a young generation that is counted back, with no collection, leaves no figure', () => {
  expect(watchWith({ young: -11_080 })).toMatchObject({ allocated: null, peak: null });
});

it('large buffers that are freed unlogged leave no figure', () => {
  expect(watchWith({ buffers: -1e6 }, false).allocated).toBeNull();
});

it('what the compiler allocates during one reading is not averaged in', () => {
  const use = new UseReadings();
  for (const old of [0, 2e5, 0]) use.add({ calls: 1, start: 'fresh page', memory: watchWith({ old }) });
  expect(use.allocated).toBe(8000);
});

/** The mean that is made of single calls. */
function allocatedBy(calls) {
  const use = new UseReadings();
  for (const call of calls) use.add({ calls: 1, start: 'as it is', memory: watchWith(call) });
  return use.allocated;
}

const NOTHING = Array(8).fill({ young: 0 });

it('code that is installed during a call is not its allocation', () => {
  expect(allocatedBy([...NOTHING, { young: 3384, malloced: -647_960 }, { young: 904, malloced: 148_560 }])).toBe(0);
});

it('a small allocation that few calls make counts, however many of them meet the compiler', () => {
  const calls = [...NOTHING, { young: 3000 }, { young: 3000 }];
  expect(allocatedBy([...calls, ...calls.map((call) => ({ ...call, malloced: 32_776 }))])).toBe(600);
});

it('a large allocation counts even if the one call that makes it meets the compiler', () => {
  expect(allocatedBy([...NOTHING, { young: 0 }, { young: 1e6, malloced: -647_960 }]) / 1e5).toBeCloseTo(1, 1);
});

it('a page that is opened for machine code is no allocation, even in most calls', () => {
  expect(allocatedBy([{ young: 0 }, { young: 0, code: 165_136 }, { young: 272, code: 165_136 }])).toBe(0);
});
