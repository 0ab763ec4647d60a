import { basename } from 'node:path';
import { detectHost } from '../../host/detect.js';
import type { Environment, Point } from '../../result/result.js';
import { formatTime } from '../../result/units.js';
import { CPU_STEP_NS } from './system-time.js';
import { LEAST_CPU_NS } from './usage-totals.js';

const NO_TIME = "the system's time program is not installed (the package is called time)";
const NO_HEAP = 'a command shows only its peak resident set';
const COARSE_CPU = `time counts in steps of ${formatTime(CPU_STEP_NS)}, too coarse for commands that use under ${formatTime(LEAST_CPU_NS)}`;

/** Describes this machine, and returns what gives a point's environment: the same, with why it lacks a figure. */
export function shellEnvironment(shellPath: string, readsUsage: boolean): (point: Point) => Environment {
  const { os, cpu, cores } = detectHost().environment;
  const machine = { runtime: 'shell', version: basename(shellPath), os, cpu, cores };
  return (point) => {
    const missing: Record<string, string> = { allocated: NO_HEAP, retained: NO_HEAP };
    if (!readsUsage) missing.cpu = missing.peak = NO_TIME;
    else if (point.status === 'ok') {
      if (!point.cpu) missing.cpu = COARSE_CPU;
      if (!point.memory) missing.peak = 'this system does not count the resident set';
    }
    if (point.latency === null) missing.latency = 'the command is quicker than starting a shell varies';
    return { ...machine, clockResolutionNs: null, seed: null, missing };
  };
}
