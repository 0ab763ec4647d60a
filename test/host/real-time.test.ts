import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { benchmark } from '../../src/index.js';

/** Ticks far past the timeout in one case, and waits for a timer that nobody ticks in the other. */
async function measureUnderFakes(measure, tick, hooks) {
  const cases = {
    async ticks() {
      let fired = 0;
      setTimeout(() => fired++, 50);
      await null;
      tick(1e6);
      return fired;
    },
    waits: () => new Promise((resolve) => setTimeout(resolve, 1)),
  };
  const settings = { timeoutMs: 1500, maxTimeMs: 400, agree: false, interleave: false };
  const { points } = await measure({ cases, ...settings, ...hooks });
  return points.map(({ status, outputs, wall }) => [status, outputs[0] ?? null, wall?.estimate < 1e9]);
}

const EXPECTED = [
  ['ok', 1, true],
  ['timeout', null, false],
];

describe.concurrent.each([
  ['sinon', "import sinon from 'sinon'; let clock;", 'clock = sinon.useFakeTimers()', 'clock.tick', 'clock.restore()'],
  ['node:test', "import { mock } from 'node:test';", 'mock.timers.enable()', 'mock.timers.tick', 'mock.timers.reset()'],
])("%s's fake timers neither hang a sweep nor time it out", (_, head, install, tick, restore) => {
  it.each([
    ['before the import', install, '', '{}'],
    ['after the import', '', install, '{}'],
    ['in a hook', '', '', `{ setup() { ${install}; }, teardown() { ${restore}; } }`],
  ])('installed %s', async (_, before, after, hooks) => {
    const script = `${head} ${before};
      const { benchmark } = await import('./dist/index.js');
      ${after};
      const found = await (${measureUnderFakes})(benchmark, (ms) => ${tick}(ms), ${hooks});
      process.getBuiltinModule('fs').writeSync(1, JSON.stringify(found));`;
    const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script]);
    expect(JSON.parse(stdout)).toEqual(EXPECTED);
  });
});

describe("Vitest's fake timers neither hang a sweep nor time it out", () => {
  afterEach(() => vi.useRealTimers());

  it('installed after the import', async () => {
    vi.useFakeTimers();
    expect(await measureUnderFakes(benchmark, vi.advanceTimersByTime)).toEqual(EXPECTED);
  });

  it('installed before the import', async () => {
    vi.useFakeTimers();
    vi.resetModules();
    const fresh = await import('../../src/index.js');
    expect(await measureUnderFakes(fresh.benchmark, vi.advanceTimersByTime)).toEqual(EXPECTED);
  });
});
