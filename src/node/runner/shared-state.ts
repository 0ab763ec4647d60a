// Cases that use each other's state, such as one that reads what another wrote, go wrong in processes of their own:
// they fail, or find nothing. Whether that is the cause shows when they are tried together.
import type { Measurement } from '../../measure/point/measurement.js';
import { type Allowance, wholeAllowance } from '../../measure/schedule/allowance.js';
import { printable } from '../../report/text/printable.js';
import { groupBy } from '../../result/group.js';
import { sum } from '../../stats/sum.js';
import { WorkerLost } from '../workers/remote-executor.js';
import type { BenchPoint } from './catalogue.js';
import { type Repeat, runRepeat } from './repeat.js';
import type { Strategy } from './strategy.js';

/** A call that takes longer than this has found something to do, whatever it returns. */
const SURELY_BUSY_NS = 50e6;

/** A trial that makes calls which took longer than this in all is announced. */
const NOTICEABLE_NS = 2e9;

function isEmptyHanded({ failure, findings, timing }: Measurement): boolean {
  return !!failure || (!!findings?.returnedNothing && !((timing?.estimate.costNs ?? 0) > SURELY_BUSY_NS));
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
  /** The points that found nothing in company either, in any trial: one trial calls every case. */
  readonly #emptyAnyway = new Set<number>();

  constructor(points: BenchPoint[]) {
    this.#points = points;
  }

  /** The measurements that might have gone better beside the other cases. */
  suspectsAmong(measurements: Measurement[]): Measurement[] {
    const isExplained = ({ task, failure }: Measurement): boolean =>
      this.#tried.has(task.case) || (!failure && this.#emptyAnyway.has(task.index));
    return measurements.filter((one) => isEmptyHanded(one) && !isExplained(one));
  }

  /**
   * Runs the combinations that have suspects again, with every case in one process. Returns why cases must share one,
   * or undefined where they need not. `known` is all that the repeat under way has found.
   */
  async reasonToShare(
    all: Measurement[],
    known: Measurement[],
    repeat: Repeat,
    strategy: Strategy,
  ): Promise<string | undefined> {
    const suspects = groupBy(all, ({ task }) => `${(task as BenchPoint).entry.file} ${task.case}`).map(([one]) => one);
    const together = new Map<number, Measurement>();
    // An output shows at the first call, but a failure may take as long to come as it did before.
    const mayFailLate = suspects.some(({ failure }) => failure);
    const combinations = this.#withEveryCase(
      repeat.combinations.filter((cases) => suspects.some(({ task }) => cases.includes(task as BenchPoint))),
      strategy,
    );
    const tried = new Set<unknown>(combinations.flat());
    if (sum(known.map(({ task, firstCallNs = 0 }) => (tried.has(task) ? 2 * firstCallNs : 0))) > NOTICEABLE_NS) {
      const [{ task, failure }] = suspects;
      const news = `The case "${task.case}" ${failure ? 'failed' : 'returned nothing'}, so the cases of ${task.benchmark} are called again in one process, to see whether it needs the others. --isolate leaves that out.`;
      repeat.workplace.log(`${printable(news)}\n`);
    }
    const ended = await runRepeat({
      ...repeat,
      combinations,
      processOf: strategy.sideOf ?? (() => null),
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
    // A point that stood in from another combination has not had its own company.
    const whole = new Set(suspects.map(({ task }) => (task as BenchPoint).combination));
    for (const [index, shared] of together)
      if (isEmptyHanded(shared) && whole.has((shared.task as BenchPoint).combination)) this.#emptyAnyway.add(index);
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
