import type { PlannedTask } from '../../measure/define/plan.js';
import type { Measurement } from '../../measure/point/measurement.js';
import type { Allowance } from '../../measure/schedule/allowance.js';
import type { Scheduler } from '../../measure/schedule/scheduler.js';
import { groupBy } from '../../result/group.js';
import { keepOnOneCore } from '../workers/one-core.js';
import type { BenchPoint } from './catalogue.js';
import { createCoreKeeper } from './core-keeper.js';
import { RunIn } from './run-in.js';
import type { Strategy } from './strategy.js';
import { groupSize, WorkerGroup, type Workplace } from './worker-group.js';

/** One measurement of some combinations in fresh processes. */
export interface Repeat {
  combinations: BenchPoint[][];
  scheduler: Scheduler;
  workplace: Workplace;
  processOf: Strategy['processOf'];
  /** About how many repeats its points will get. */
  expected: number;
  /** Whether pages send every mark. */
  marksAll: boolean;
  /** Whether libraries are run in one process after another. */
  runsInAlone: boolean;
  /** Combinations that have not been opened after this long are left out. */
  withinNs: number;
  /** `startNs` is the point's share of the time that its process took to start. */
  allowanceOf(point: BenchPoint, startNs: number): Allowance;
  onStarted?(group: WorkerGroup): Promise<void>;
  onIdle(underway: number): void;
  /** Called with cases of one combination: all of them, unless they are more than can be alive at once. */
  onMeasured(cases: Measurement[], startNs: number, group: WorkerGroup): Promise<void>;
}

/** Runs a repeat, with as many groups one after another as its processes need. Returns false where it was aborted. */
export async function runRepeat(repeat: Repeat): Promise<boolean> {
  const { scheduler, workplace, processOf } = repeat;
  let { combinations } = repeat;
  // A first call has the machine to itself, as it would in a script. Rivals follow each other, in a new order each time.
  const isAlone = combinations[0][0].settings.mode === 'first-call';
  const ordered = isAlone ? combinations.flatMap((cases) => scheduler.shuffle(cases)) : combinations.flat();
  const processes = groupBy(ordered, processOf).map((inOneProcess) => processOf(inOneProcess[0]));
  const groups = Math.ceil(processes.length / groupSize(combinations[0][0]));
  // Even, so that neighbours which are to be compared stay together.
  const size = isAlone ? 1 : 2 * Math.ceil(processes.length / groups / 2);

  for (let first = 0; first < processes.length; first += size) {
    const own = new Set(processes.slice(first, first + size));
    const shares = combinations.map((cases) => cases.filter((point) => own.has(processOf(point))));
    const points = shares.flat();
    if (points.length === 0) continue;
    const group = new WorkerGroup();
    const isAborted = (): boolean => workplace.signal.aborted || group.executors.some(({ aborted }) => aborted);
    // The first group sees how many combinations there is time for, and the others follow it.
    const isHurried = first === 0 && !isAlone && (repeat.expected > 1 || groups > 1);
    const endMs = performance.now() + (isHurried ? repeat.withinNs / groups / 1e6 : Number.POSITIVE_INFINITY);
    let taken = 0;
    function* take(): Generator<PlannedTask[]> {
      for (const [i, cases] of shares.entries()) {
        if (taken > 0 && performance.now() - group.startNs / 1e6 > endMs) {
          combinations = combinations.slice(0, i);
          return;
        }
        taken += cases.length;
        if (cases.length > 0) yield cases;
      }
    }
    try {
      // The process that warms up first can stay a little slower, so the order varies.
      await group.start(scheduler.shuffle(groupBy(points, processOf)), workplace, repeat.marksAll);
      await repeat.onStarted?.(group);
      const runIn = new RunIn(repeat.runsInAlone, isAborted);
      const oneCore = createCoreKeeper(scheduler.core, (pids) => keepOnOneCore(pids, workplace.folder));
      await scheduler.measure(take(), {
        executorOf: (task) => group.executorOf(task),
        allowanceOf: (task) => repeat.allowanceOf(task as BenchPoint, group.startNs / points.length),
        repeats: repeat.expected,
        isAborted,
        keeper: { ...oneCore, keep: (open) => runIn.consider(open).then(() => oneCore.keep(open)) },
        onIdle: repeat.onIdle,
        onMeasured: (cases) => repeat.onMeasured(cases, group.startNs / taken, group),
      });
      if (isAborted()) return false;
    } finally {
      await group.kill();
    }
  }
  return true;
}
