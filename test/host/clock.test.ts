import { describe, expect, it } from 'vitest';
import { calibrate } from '../../src/host/clock.js';
import { otherThreadsClock } from '../../src/host/other-threads.js';
import { simulate } from '../measure/machine.js';

/** A machine that is always busy, with a CPU clock of these steps. */
function withCpuStep(stepNs) {
  const machine = simulate({ readNs: 200 });
  machine.host.cpu = () => ({ userNs: Math.floor(machine.timeNs / stepNs) * stepNs, systemNs: 0 });
  return machine;
}

const WINDOWS_STEP_NS = 15.625e6;

describe.each([1e3, 1e5, 1e6, WINDOWS_STEP_NS])('a CPU clock with steps of %i ns', (stepNs) => {
  it('has its step measured', () => {
    expect(calibrate(withCpuStep(stepNs).host).cpuResolutionNs).toBe(stepNs);
  });

  it.each([{ precision: 0.05 }, { runs: 20 }])('is right within a tenth, or gives a reason, at %j', async (mode) => {
    const { work, run } = withCpuStep(stepNs);
    const result = await run({ ...mode, params: { ns: [7e3, 11e3, 9e4, 7e5, 3e6] }, fn: ({ ns }) => work(ns) });
    for (const { cpu, wall } of result.points) {
      if (cpu || stepNs === 1e3) expect(Math.abs(cpu.estimate / wall.estimate - 1)).toBeLessThan(0.1);
      else expect(result.environments[0].missing.cpu).toMatch(/CPU clock, which moves in steps of \d/);
    }
  });
});

it('calls that outlast many steps of a coarse CPU clock get their figure', async () => {
  const { work, points } = withCpuStep(WINDOWS_STEP_NS);
  const [{ cpu }] = await points({ runs: 10, fn: () => work(2e8) });
  expect(cpu.estimate / 2e8).toBeCloseTo(1, 1);
});

it("a thread's clock is used only if it is fine", () => {
  const clockWith = (stepUs) => {
    let us = 1e6;
    const threadCpuUsage = () => ({ user: Math.floor(us / stepUs) * stepUs, system: 0 });
    return otherThreadsClock({ threadCpuUsage, cpuUsage: () => ({ user: ++us + 500, system: 0 }) }, false);
  };
  expect([clockWith(1)(), clockWith(1e4)]).toEqual([5e5, undefined]);
});
