import { calibrate } from '../host/clock.js';
import { detectHost } from '../host/detect.js';
import type { Environment, Point } from '../result/result.js';
import { createShuffle, randomSeed } from '../stats/shuffle.js';
import { Block } from './block.js';
import type { Context, Supervision } from './context.js';
import type { Plan, Task } from './define/plan.js';
import { Watchdog } from './timing/watchdog.js';

/** What a sweep may spend on forced collections around single calls, before any timed run has earned more. */
const COLLECTION_ALLOWANCE_NS = 1e9;

/** Measures combinations, block by block. `plan` supplies what they share: host, seed, timeout and signal. */
export async function measureSweep(
  plan: Plan,
  combinations: Iterable<Task[]>,
  onPoint: (point: Point, underway: number) => void,
  supervision: Supervision = {},
): Promise<Environment> {
  const { signal, seed = randomSeed() } = plan.definition;
  const host = detectHost(plan.definition.host);
  const calibration = calibrate(host);
  const missing = { ...host.environment.missing };
  const explain = (names: string[], on: boolean, probe: unknown): void => {
    for (const name of names)
      if (!on || !probe) missing[name] ??= on ? 'the host has no probe' : 'turned off in the definition';
  };
  explain(['cpu'], plan.cpu, host.cpu);
  explain(['allocated', 'peak', 'retained'], plan.memory, host.memory);
  const environment = { ...host.environment, clockResolutionNs: calibration.resolutionNs || null, seed, missing };

  const startNs = host.now();
  const context: Context = {
    ...calibration,
    ...supervision,
    host,
    signal,
    environment,
    startNs,
    pausedAtNs: startNs,
    underway: 0,
    collectionAllowanceNs: COLLECTION_ALLOWANCE_NS,
    shuffle: createShuffle(seed),
    watchdog: new Watchdog(plan.timeoutMs, signal),
  };
  let block = new Block(context);
  try {
    for (const tasks of combinations) {
      if (signal?.aborted) break;
      await block.add(tasks);
      if (!block.full) continue;
      await block.measure(onPoint);
      await block.close();
      block = new Block(context);
    }
    await block.measure(onPoint);
  } finally {
    await block.close();
    context.watchdog.stop();
  }
  return environment;
}
