import type { CpuReading, Host } from './host.js';
import { realTime } from './real-time.js';

/** What a host's clocks can resolve, and what reading them costs. */
export interface Calibration {
  /** The smallest step of the wall clock; 0 where it did not move. */
  resolutionNs: number;
  /** The same of the CPU clock. */
  cpuResolutionNs: number;
  /** The wall time and the CPU time that an empty batch shows. */
  wallOverheadNs: number;
  cpuOverheadNs: number;
}

/** No system's CPU clock has longer steps than this. Windows' are 15.6 ms. */
const LONGEST_CPU_STEP_NS = 100e6;

/** A clock that has not moved after this many readings, or this much real time, stands still. */
const MOST_READINGS = 2e7;
const LONGEST_WAIT_MS = 300;

/** Enough steps for the code that reads the clock to be compiled, and enough time to see a few of a coarse one. */
const MOST_STEPS = 20_000;
const LONGEST_NS = 3e6;

/** Another process may take all of that time, and leave too few readings to tell what one costs. */
const FEWEST_READINGS = 2000;

/** Among this many steps of the CPU clock is one that nothing delayed. */
const CPU_STEPS = 50;

/** Measures the host's clocks. */
export function calibrate(host: Host): Calibration {
  const deadline = realTime.nowMs() + LONGEST_WAIT_MS;
  const start = host.now();
  let resolutionNs = 0;
  let wallOverheadNs = 0;
  let last = start;
  let mark = start;
  for (let readings = 1, marked = 0, steps = 0; readings < MOST_READINGS && steps < MOST_STEPS; readings++) {
    const time = host.now();
    if (time > last) {
      resolutionNs = Math.min(resolutionNs || Number.POSITIVE_INFINITY, time - last);
      last = time;
      // The quickest stretch from one step to a later one gives the cost of a reading. The first began between steps.
      if (++steps === 1 || readings - marked >= 64) {
        if (steps > 1) wallOverheadNs = Math.min(wallOverheadNs || time, (time - mark) / (readings - marked));
        [mark, marked] = [time, readings];
      }
      if (steps > 2 && readings > FEWEST_READINGS && time - start > LONGEST_NS) break;
    } else if (readings % 4096 === 0 && !steps && realTime.nowMs() > deadline) break;
  }
  return {
    resolutionNs: Number(resolutionNs.toPrecision(3)),
    cpuResolutionNs: resolutionNs && cpuResolution(host),
    wallOverheadNs,
    cpuOverheadNs: cpuOverhead(host),
  };
}

const totalNs = ({ userNs, systemNs }: CpuReading): number => userNs + systemNs;

function cpuResolution(host: Host): number {
  const { cpu } = host;
  if (!cpu) return 0;
  const start = host.now();
  let stepNs = 0;
  let last = totalNs(cpu());
  for (let readings = 0, steps = 0; readings < MOST_READINGS && steps < CPU_STEPS; readings++) {
    const time = totalNs(cpu());
    if (time > last) {
      stepNs = Math.min(stepNs || Number.POSITIVE_INFINITY, time - last);
      last = time;
      steps++;
    }
    // Two steps at least, since two threads may have been charged in one.
    if (host.now() - start > (steps < 2 ? LONGEST_CPU_STEP_NS : LONGEST_NS)) break;
  }
  return stepNs;
}

function cpuOverhead(host: Host): number {
  const { cpu } = host;
  let least = Number.POSITIVE_INFINITY;
  for (let stretch = 0; cpu && stretch < 8; stretch++) {
    const before = cpu();
    let after = before;
    for (let i = 0; i < 50; i++) {
      host.now();
      host.now();
      after = cpu();
    }
    least = Math.min(least, (totalNs(after) - totalNs(before)) / 50);
  }
  return cpu ? least : 0;
}
