import { describe, expect, it } from 'vitest';
import { cpuShareOf } from '../../../../src/node/workers/inside/cpu-share.js';
import { PageCpuAccount } from '../../../../src/node/workers/inside/page-cpu-account.js';

const QUALITY = { overheadNs: 0.1e6, otherStepNs: 10e6 };
const shareOf = (...batchesMs) =>
  cpuShareOf(
    batchesMs.map(([wall, main, other]) => ({ wallNs: wall * 1e6, mainNs: main * 1e6, otherNs: other * 1e6 })),
    QUALITY,
  );

describe("a page's share of CPU time", () => {
  it("is the main thread's, without the stamps", () => {
    expect(shareOf([10, 10.1, 0], [10, 9.1, 0])).toBeCloseTo(0.95);
    expect(shareOf([20, 0.3, 0])).toBeCloseTo(0.01);
  });

  it('takes no step of the coarse clock for the work of other threads', () => {
    expect(shareOf([10, 10.1, 10])).toBeCloseTo(1);
    expect(shareOf([50, 0.6, 10], [50, 0.6, 0])).toBeCloseTo(0.01);
  });

  it('counts threads that do the work, or says that their clock cannot tell', () => {
    expect(shareOf([250, 5.1, 240])).toBeCloseTo(0.98);
    expect(shareOf([250, 0.1, 40])).toBeCloseTo(0.16);
    expect(shareOf([10, 0.3, 10])).toBe('threads');
  });

  it('is not given for batches that are about as short as a stamp', () => {
    expect(shareOf([0.3, 0.4, 0], [0.3, 0.4, 0])).toBe('too short');
  });
});

describe('the batches that get stamps', () => {
  const LENGTHS = { wantedNs: 10e6, leastNs: 1e6 };

  it('do not let a long first run stand for many short ones', () => {
    const account = new PageCpuAccount(true, LENGTHS);
    account.add({ wallNs: 2e6, firstStamp: 0 }, false);
    expect(account.batches).toHaveLength(1);
    for (let i = 0; i < 50; i++) account.add({ wallNs: 0.1e6 }, false);
    expect([account.batches, account.wantsStamps(false)]).toEqual([[], false]);
  });

  it('give the CPU time of a call where another process held them up, and the samples not', () => {
    const account = new PageCpuAccount(false, LENGTHS);
    account.addSamples({ calls: 1000, elapsedNs: 100e6 });
    account.addExtra([{ wallNs: 40e6, firstStamp: 0 }], { calls: 100, elapsedNs: 40e6 }, false);
    expect(account.shareOfSamples(0.25)).toBeCloseTo(1);
  });

  it('keep their share where the machine was only quicker for them', () => {
    const account = new PageCpuAccount(false, LENGTHS);
    account.addSamples({ calls: 1000, elapsedNs: 100e6 });
    account.addExtra([{ wallNs: 10e6, firstStamp: 0 }], { calls: 200, elapsedNs: 10e6 }, false);
    expect(account.shareOfSamples(0.99)).toBe(0.99);
  });
});
