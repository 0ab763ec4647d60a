// Stands in for src/node/runner/worker-group.ts: each process loads its sides afresh, in this process, on a simulated clock.
import { createPlan, taskAt } from '../../../src/measure/define/plan.js';
import { LocalExecutor } from '../../../src/measure/execute/local-executor.js';
import { listPlans } from '../../../src/node/workers/inside/list.js';
import { simulate } from '../../measure/machine.js';

/** For each group that was started, the names of each process' points. */
export const started = [];

/** What the next machines are made by. */
export const machines = { simulate };

export const groupSize = () => 12;
export const programsOf = (points) => points.map(({ entry }) => entry.program);

function planOf(define, machine) {
  return createPlan({ name: 'b', agree: false, maxTimeMs: 30, ...define(machine.work), host: machine.host });
}

/** An entry whose file is `define`: it takes a function that spends nanoseconds, and returns a definition. */
export function entryOf(define, file = 0, path = 'node') {
  const [listing] = listPlans([planOf(define, simulate())], []);
  return {
    define,
    file,
    listing,
    definition: 0,
    runtime: { name: 'node', path },
    program: { file: 'b.js', repairs: { copies: {} }, cache: { folder: '/run/node' } },
  };
}

export class WorkerGroup {
  startNs = 0;
  executors = [];
  #executors = new Map();

  async start(byProcess) {
    started.push(
      byProcess
        .map((inOneProcess) =>
          inOneProcess
            .map(({ entry, case: name }) => `${name}${entry.file}`)
            .sort()
            .join(' '),
        )
        .sort(),
    );
    const machine = machines.simulate();
    for (const inOneProcess of byProcess) {
      const plans = new Map(
        [...new Set(inOneProcess.map(({ entry }) => entry))].map((entry) => [entry, planOf(entry.define, machine)]),
      );
      const executor = new LocalExecutor(plans.get(inOneProcess[0].entry), (index) => {
        const { entry, combination, caseIndex } = inOneProcess.find((point) => point.index === index);
        return { ...taskAt(plans.get(entry), combination * entry.listing.cases.length + caseIndex), index };
      });
      this.executors.push(executor);
      for (const { index } of inOneProcess) this.#executors.set(index, executor);
    }
  }

  executorOf({ index }) {
    return this.#executors.get(index);
  }

  async kill() {
    for (const executor of this.executors) executor.stop();
  }
}
