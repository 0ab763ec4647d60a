import { browserHost } from '../../../host/browser.js';
import type { Host } from '../../../host/host.js';
import type { Plan, Task } from '../../../measure/define/plan.js';
import type { Action, Answer, Executor, Facts, Order } from '../../../measure/execute/executor.js';
import { LocalExecutor } from '../../../measure/execute/local-executor.js';
import type { Marker } from '../../../measure/timing/instruments.js';
import { PageCpu } from './page-cpu.js';
import { PageMemory } from './page-memory.js';
import { abilities, nowMs } from './page-posts.js';

/** The actions in which something is done for each point, before or after its order. */
const ONE_BY_ONE: Action[] = ['begin', 'run', 'allocation', 'close'];

/** Carries out orders in a page, with the probes that the command reads from outside it. */
export class PageExecutor implements Executor {
  readonly facts: Facts;
  readonly #local: LocalExecutor;
  readonly #cpu?: PageCpu;
  readonly #memory?: PageMemory;
  /** By point: the runs of fixed mode so far, and the probes' time that is not charged yet. */
  readonly #runs = new Map<number, number>();
  readonly #unchargedNs = new Map<number, number>();
  #action?: Action;

  constructor(plan: Plan, taskAt: (index: number) => Task, mark?: Marker) {
    const given = plan.definition.host ?? {};
    const { memory, environment, pause } = browserHost();
    const host: Partial<Host> = { ...given };
    if (abilities.cpuStamps && given.cpu === undefined && !given.now) {
      this.#cpu = new PageCpu();
      const { cpu: _, ...missing } = environment.missing;
      host.cpu = this.#cpu.stamps.clock;
      host.pause ??= () => (this.#cpu?.isMakingExtra ? Promise.resolve() : pause());
      host.environment ??= { ...environment, missing };
    }
    if (abilities.logsCollections && memory && given.memory === undefined) {
      this.#memory = new PageMemory(memory, ({ index, settings: { runs } }) => ({
        mayLog: !runs || this.#runs.get(index) === runs,
        maySample: this.#action === 'allocation',
      }));
      host.memory = this.#memory.probe;
    }
    this.#local = new LocalExecutor({ ...plan, definition: { ...plan.definition, host } }, taskAt, (task, phase) => {
      mark?.(task, phase);
      this.#cpu?.enter(task, phase);
    });
    this.facts = this.#local.facts;
  }

  async execute<Name extends Action>(action: Name, orders: Order<Name>[]): Promise<Answer<Name>[]> {
    this.#action = action;
    if (!ONE_BY_ONE.includes(action)) {
      const answers = await this.#carryOut(action, orders);
      if (action === 'visit') await this.#sampleCpu(orders as Order<'visit'>[], answers as Answer<'visit'>[]);
      return answers;
    }
    const answers: Answer<Action>[] = [];
    for (const order of orders)
      answers.push(await (action === 'close' ? this.#close(order) : this.#watch(action, order)));
    return answers as Answer<Name>[];
  }

  /** Carries out an order in which memory may be watched. */
  async #watch<Name extends Action>(action: Name, order: Order<Name>): Promise<Answer<Name>> {
    const { index } = order;
    this.#runs.set(index, (this.#runs.get(index) ?? 0) + 1);
    const beforeNs = this.#memory?.loggingNs ?? 0;
    const [answer] = await this.#carryOut(action, [order]);
    const loggingNs = Math.min((this.#memory?.loggingNs ?? 0) - beforeNs, answer.spentNs);
    this.#chargeLater(index, loggingNs);
    return { ...answer, spentNs: answer.spentNs - loggingNs };
  }

  /** Until a point closes, the scheduler would take the probes' time out of that for samples and for retention. */
  #chargeLater(index: number, spentNs: number): void {
    this.#unchargedNs.set(index, (this.#unchargedNs.get(index) ?? 0) + spentNs);
  }

  #carryOut<Name extends Action>(action: Name, orders: Order<Name>[]): Promise<Answer<Name>[]> {
    const turn = (): Promise<Answer<Name>[]> => this.#local.execute(action, orders);
    return this.#cpu?.during(action, turn) ?? turn();
  }

  async #sampleCpu(orders: Order<'visit'>[], answers: Answer<'visit'>[]): Promise<void> {
    const warm = new Set<number>();
    for (const [i, { index, warming }] of orders.entries()) {
      const { finding } = answers[i];
      if (warming || !finding) continue;
      this.#cpu?.noteSamples(index, finding);
      warm.add(index);
    }
    for (const index of warm) {
      const startMs = nowMs();
      await this.#cpu?.sample(this.#local, index);
      this.#chargeLater(index, (nowMs() - startMs) * 1e6);
    }
  }

  async #close({ index }: Order<'close'>): Promise<Answer<'close'>> {
    const startMs = nowMs();
    const share = await this.#cpu?.conclude(this.#local, index);
    const probesNs = (nowMs() - startMs) * 1e6 + (this.#unchargedNs.get(index) ?? 0);
    const [{ finding, ...answer }] = await this.#carryOut('close', [{ index }]);
    const unknown = this.#memory?.close(index);
    this.#runs.delete(index);
    this.#unchargedNs.delete(index);
    const losses = {
      ...(this.#cpu && typeof share !== 'number' && { cpu: share ?? 'no call was timed' }),
      ...(unknown && { allocated: unknown, peak: unknown }),
      ...finding?.losses,
    };
    const cpuShare = typeof share === 'number' ? share : undefined;
    return { ...answer, spentNs: answer.spentNs + probesNs, finding: finding && { ...finding, losses, cpuShare } };
  }
}
