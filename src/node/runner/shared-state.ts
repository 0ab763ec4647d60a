// Cases that use each other's state, such as one that reads what another wrote, go wrong in processes of their own:
// they fail, or find nothing. Whether that is the cause shows when they are tried together.
import type { Measurement } from '../../measure/point/measurement.js';
import { type Allowance, wholeAllowance } from '../../measure/schedule/allowance.js';
import { groupBy } from '../../result/group.js';
import { WorkerLost } from '../workers/remote-executor.js';
import type { BenchPoint } from './catalogue.js';
import { type Repeat, runRepeat } from './repeat.js';
import type { Strategy } from './strategy.js';

function isEmptyHanded({ failure, findings }: Measurement): boolean {
  return !!failure || !!findings?.returnedNothing;
}

/** The allowance of a point that is there only for what its first calls leave behind. */
export function firstCallsOf(point: BenchPoint): Allowance {
  return { ...wholeAllowance(point), memory: false, totalNs: 1 };
}

/** Some combinations, with those of `others` that they lack, in declared order. */
export function joinedBy(combinations: BenchPoint[][], others: BenchPoint[]): BenchPoint[][] {
  const present = new Set(combinations.flat());
  const added = [...new Set(others)].filter((point) => !present.has(point)).map((point) => [point]);
  return [...combinations, ...added].sort(([a], [b]) => a.combination - b.combination || a.caseIndex - b.caseIndex);
}

/** Finds out whether the cases of a benchmark need each other. Each case is tried once. */
export class SharingCheck {
  readonly #points: BenchPoint[];
  readonly #tried = new Set<string>();

  constructor(points: BenchPoint[]) {
    this.#points = points;
  }

  /** The measurements that might have gone better beside the other cases. */
  suspectsAmong(measurements: Measurement[]): Measurement[] {
    return measurements.filter((one) => !this.#tried.has(one.task.case) && isEmptyHanded(one));
  }

  /**
   * Runs the combinations that have suspects again, with every case in one process. Returns why cases must share one,
   * or undefined where they need not.
   */
  async reasonToShare(all: Measurement[], repeat: Repeat, strategy: Strategy): Promise<string | undefined> {
    const suspects = groupBy(all, ({ task }) => `${(task as BenchPoint).entry.file} ${task.case}`).map(([one]) => one);
    const together = new Map<number, Measurement>();
    // An output shows at the first call, but a failure may take as long to come as it did before.
    const mayFailLate = suspects.some(({ failure }) => failure);
    const ended = await runRepeat({
      ...repeat,
      combinations: this.#withEveryCase(
        repeat.combinations.filter((cases) => suspects.some(({ task }) => cases.includes(task as BenchPoint))),
        strategy,
      ),
      laneOf: strategy.sideOf ?? (() => null),
      allowanceOf: (point) => (mayFailLate ? { ...wholeAllowance(point), memory: false } : firstCallsOf(point)),
      runsInAlone: true,
      onStarted: undefined,
      async onMeasured(cases) {
        for (const one of cases) together.set(one.task.index, one);
      },
    }).catch((error) => (error instanceof WorkerLost ? !repeat.workplace.signal.aborted : Promise.reject(error)));
    // What an abort left open stays a suspect, and so unreported.
    if (!ended) return undefined;
    for (const { task } of suspects) this.#tried.add(task.case);
    const cured = suspects.find((alone) => {
      const shared = together.get(alone.task.index);
      return shared && (alone.failure ? !shared.failure : !isEmptyHanded(shared));
    });
    return cured && `the case "${cured.task.case}" ${cured.failure ? 'fails' : 'returns nothing'} without the others`;
  }

  /** Adds their company to some combinations, and a point of each case that `where` leaves out there. */
  #withEveryCase(combinations: BenchPoint[][], { companyOf = () => [] }: Strategy): BenchPoint[][] {
    const accompanied = joinedBy(combinations, combinations.flat().flatMap(companyOf));
    const keyOf = (point: BenchPoint): string => `${point.entry.file} ${point.case}`;
    const present = new Set(accompanied.flat().map(keyOf));
    const entries = new Set(combinations.flat().map(({ entry }) => entry));
    return joinedBy(
      accompanied,
      this.#points.filter(
        (point) => entries.has(point.entry) && !present.has(keyOf(point)) && present.add(keyOf(point)),
      ),
    );
  }
}
