import { expect, it } from 'vitest';
import { watchV8 } from '../../src/host/v8-watch.js';
import { UseReadings } from '../../src/measure/memory/use-readings.js';

/** What is made of an engine whose young space grows by 8 kB, while other threads move the rest. */
function watchWith({ young = 8000, old = 0, buffers = 0 }, sweepsInline = true) {
  let share = 0;
  const v8 = {
    getHeapStatistics: () => ({ external_memory: 2e7 + share * buffers }),
    getHeapSpaceStatistics: () => [
      { space_name: 'new_space', space_used_size: 1e5 + share * young },
      { space_name: 'old_space', space_used_size: 5e6 + share * old },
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
