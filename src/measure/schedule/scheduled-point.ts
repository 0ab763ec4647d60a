import { groupBy } from '../../result/group.js';
import type { PlannedTask } from '../define/plan.js';
import type { Action, Actions, Executor, Failure, Finding } from '../execute/executor.js';
import type { Allowance } from './allowance.js';

/** An order for a point. */
export type PointOrder<Name extends Action> = [point: ScheduledPoint, order: Actions[Name][0]];

/** A point as the scheduler holds it: where it runs, what it has spent, and whether it has failed. */
export class ScheduledPoint {
  readonly task: PlannedTask;
  readonly executor: Executor;
  readonly allowance: Allowance;
  #spentNs = 0;
  #failure?: Failure;

  constructor(task: PlannedTask, executor: Executor, allowance: Allowance) {
    this.task = task;
    this.executor = executor;
    this.allowance = allowance;
  }

  get spentNs(): number {
    return this.#spentNs;
  }

  get failure(): Failure | undefined {
    return this.#failure;
  }

  /**
   * Gives each process that has orders one turn, in the order of their first orders. Returns each order's finding,
   * or undefined where its point failed.
   */
  static async send<Name extends Action>(
    action: Name,
    orders: PointOrder<Name>[],
  ): Promise<(Finding<Name> | undefined)[]> {
    const findings: (Finding<Name> | undefined)[] = [];
    for (const turn of groupBy(orders.entries(), ([, [point]]) => point.executor)) {
      const indexed = turn.map(([, [point, order]]) => ({ ...order, index: point.task.index }));
      const answers = await turn[0][1][0].executor.execute(action, indexed);
      turn.forEach(([place, [point]], i) => {
        point.charge(answers[i].spentNs, answers[i].failure);
        findings[place] = answers[i].finding;
      });
    }
    return findings;
  }

  /** Records the time that an order took, and its failure. */
  charge(spentNs: number, failure?: Failure): void {
    this.#spentNs += spentNs;
    this.#failure ??= failure;
  }

  /** Has one order carried out. */
  async ask<Name extends Action>(action: Name, order: Actions[Name][0]): Promise<Finding<Name> | undefined> {
    return (await ScheduledPoint.send(action, [[this, order]]))[0];
  }
}
