import { benchmark } from '../../src/index.js';
import { taskAt, tasksOf } from '../../src/measure/define/plan.js';
import { LocalExecutor } from '../../src/measure/execute/local-executor.js';
import { wholeAllowance } from '../../src/measure/schedule/allowance.js';
import { Scheduler } from '../../src/measure/schedule/scheduler.js';

/**
 * A simulated machine. Time passes only when the clock is read and when `work` is called, so tests are exact and
 * quick. `pace` maps the time so far to a factor on all work.
 */
export function simulate({ stepNs = 1, readNs = 20, pace = () => 1 } = {}) {
  const machine = {
    timeNs: 0,
    work(ns) {
      machine.timeNs += ns * pace(machine.timeNs);
    },
    host: {
      now() {
        machine.timeNs += readNs;
        return Math.floor(machine.timeNs / stepNs) * stepNs;
      },
      cpu: null,
      memory: null,
    },
    run: (definition) => benchmark({ seed: 1, ...definition, host: { ...machine.host, ...definition.host } }),
    points: async (definition) => (await machine.run(definition)).points,
  };
  return machine;
}

export const codes = (point) => point.warnings.map((warning) => warning.code);

export const relativeError = (point, truthNs) => Math.abs(point.wall.estimate / truthNs - 1);

/** Measures a plan's cases as if each had a process: case `i` runs the code of `plans[i]`. */
export async function measureIn(plans, onMeasured) {
  const executors = plans.map((plan) => new LocalExecutor(plan, (index) => taskAt(plan, index)));
  const combinations = Array.from({ length: plans[0].grid.length }, (_, i) => tasksOf(plans[0], i));
  await new Scheduler(1).measure(combinations, {
    executorOf: ({ index }) => executors[index % executors.length],
    allowanceOf: wholeAllowance,
    isAborted: () => false,
    onMeasured,
  });
  for (const executor of executors) executor.stop();
}
