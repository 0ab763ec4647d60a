import type { Task } from '../define/plan.js';
import { RunWatcher } from '../memory/run-growth.js';
import type { Instruments } from '../timing/instruments.js';
import { OpenPoint } from './open-point.js';

/** By this many runs the engine has given our code its type feedback and its first machine code. */
const RUNS = 48;

/**
 * Makes watched runs of a function of our own. What the engine keeps for our code in its first runs would otherwise
 * come between the forced collections of a short fixed sweep, and read as the user's leak.
 */
export async function rehearseRuns(task: Task, instruments: Instruments): Promise<void> {
  let calls = 0;
  const outputs = [[0.5, 'a', { b: 1 }], 'c'.repeat(2000), new Array(300).fill({ d: 0.5 })];
  const definition = { host: task.plan.definition.host };
  // No run is among the last, so none is collected around.
  const plan = { ...task.plan, definition, warmup: 0, runs: 2 * RUNS, timeoutMs: Number.POSITIVE_INFINITY };
  const fn = (): unknown => outputs[calls++ % outputs.length];
  const point = new OpenPoint({ ...task, plan, hooks: {}, fn }, instruments, new RunWatcher(instruments.host));
  // These calls are ours, and must not be taken for the point's first.
  const { mark } = instruments;
  instruments.mark = undefined;
  // Optimised code would arrive, and be thrown away again, among those same collections.
  instruments.host.memory?.holdCompiler?.(true);
  try {
    await point.begin({ index: task.index, slowNs: 0, memory: true });
    while (calls < RUNS) await point.run();
  } finally {
    instruments.mark = mark;
    instruments.host.memory?.holdCompiler?.(false);
  }
}
