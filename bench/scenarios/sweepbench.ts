import { benchmark } from 'sweepbench';
import type { Scenario } from './scenarios.js';
import type { Reading } from './scoring.js';

/** Sweepbench at its defaults. */
export async function readWithSweepbench({ make, setupEach, swept }: Scenario): Promise<Reading[]> {
  const { points } = await (swept
    ? benchmark({ params: { i: [...swept.inputs.keys()] }, setup: ({ i }) => swept.inputs[i](), fn: swept.fn })
    : benchmark({
        cases: Object.fromEntries(make.map((makeWork, i) => [`case ${i}`, makeWork()])),
        setupEach,
        agree: false,
      }));
  return points.map(({ wall, cpu, memory, warnings }) => ({
    ns: wall?.estimate ?? Number.NaN,
    interval: wall?.interval,
    cpuNs: cpu?.estimate,
    ...memory,
    warnings: warnings.map((warning) => warning.code),
  }));
}
