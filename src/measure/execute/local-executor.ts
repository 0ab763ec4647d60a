import { detectHost } from '../../host/detect.js';
import type { Plan, Task } from '../define/plan.js';
import { measureAllocation } from '../memory/allocation.js';
import { measureRetention, screenForGrowth, settleByAllocation } from '../memory/retention.js';
import { RunWatcher } from '../memory/run-growth.js';
import type { Subject } from '../memory/subject.js';
import { keepsObjects } from '../memory/survivors.js';
import { timeEmptyCall } from '../timing/empty-call.js';
import { Instruments, type Marker } from '../timing/instruments.js';
import { Abandoned } from '../timing/watchdog.js';
import { describeError } from './errors.js';
import type { Action, Answer, Executor, Facts, Failure, Finding, Order } from './executor.js';
import { OpenPoint } from './open-point.js';
import { rehearseRuns } from './rehearsal.js';

type Handlers = { [Name in Action]: (point: OpenPoint, order: Order<Name>) => Promise<unknown> };

/** Past this, inputs that were let go are collected at once, before the next ones are made beside them. */
const MOST_RELEASED_BYTES = 96e6;

/** Carries out orders in this process. */
export class LocalExecutor implements Executor {
  readonly facts: Facts;
  readonly #instruments: Instruments;
  readonly #runWatcher: RunWatcher;
  readonly #taskAt: (index: number) => Task;
  readonly #points = new Map<number, OpenPoint>();
  readonly #failures = new Map<number, Failure>();
  readonly #startNs: number;
  #turnStartNs = 0;
  #emptyCallNs?: number;
  #hasRehearsed = false;
  #releasedBytes = 0;

  readonly #handlers: Handlers = {
    open: (point) => point.open(),
    begin: async (point, order) => {
      const { task } = point.caller;
      if (task.plan.runs && order.memory && this.facts.hasMemory && !this.#hasRehearsed) {
        this.#hasRehearsed = true;
        await rehearseRuns(task, this.#instruments);
      }
      return point.begin(order);
    },
    visit: (point, order) => point.visit(order),
    run: (point) => point.run(),
    singles: (point, order) => point.timeSingles(order),
    survivors: ({ caller }, { batchNs }) => keepsObjects(caller, batchNs),
    lateOutputs: (point) => point.observeLate(),
    emptyCall: async () => (this.#emptyCallNs ??= timeEmptyCall(this.#instruments.host)),
    allocation: async ({ underWatch: subject }, order) => subject && measureAllocation(subject, order),
    retention: async ({ underWatch: subject }, { allowedNs, turnNs }) => {
      const leftNs = Math.min(allowedNs, this.#turnStartNs + turnNs - this.#instruments.host.now());
      if (subject?.readings.retained.length === 0 && leftNs > 0) await measureRetention(subject, leftNs);
    },
    close: (point) => point.tearDown(),
  };

  /** `plan` supplies what the points share: host, timeout and signal. */
  constructor(plan: Plan, taskAt: (index: number) => Task, mark?: Marker) {
    this.#instruments = new Instruments(detectHost(plan.definition.host), plan.timeoutMs, plan.definition.signal, mark);
    const { host, clock } = this.#instruments;
    this.#runWatcher = new RunWatcher(host);
    this.#taskAt = taskAt;
    this.#startNs = host.now();
    this.facts = {
      environment: { ...host.environment, clockResolutionNs: clock.resolutionNs || null },
      clock,
      hasCpu: !!host.cpu,
      hasMemory: !!host.memory,
      seesSurvivors: !!host.memory?.watch,
      seesPreemption: host.cpu?.().waits !== undefined,
      leastTurnNs: 0,
    };
  }

  async execute<Name extends Action>(action: Name, orders: Order<Name>[]): Promise<Answer<Name>[]> {
    const { host } = this.#instruments;
    const answers: Answer<Name>[] = [];
    this.#turnStartNs = host.now();
    const sharedNs = action === 'retention' ? await this.#screen(orders as Order<'retention'>[]) : 0;
    for (const order of orders) {
      const { index } = order;
      const start = host.now();
      if (action === 'open')
        this.#points.set(index, new OpenPoint(this.#taskAt(index), this.#instruments, this.#runWatcher));
      const point = this.#points.get(index) as OpenPoint;
      let finding = await this.#attempt(index, () => this.#handlers[action](point, order), action === 'close');
      const failure = this.#failures.get(index);
      if (action === 'begin' && !failure) this.#checkClock();
      if (action === 'close') {
        finding = point.findings();
        this.#forget(index, point);
      }
      answers.push({
        spentNs: host.now() - start + sharedNs / orders.length,
        finding: finding as Finding<Name> | undefined,
        failure,
      });
    }
    return answers;
  }

  /** Lets the process end. */
  stop(): void {
    this.#instruments.watchdog.stop();
  }

  #forget(index: number, point: OpenPoint): void {
    this.#points.delete(index);
    this.#failures.delete(index);
    this.#releasedBytes += point.inputBytes;
    if (this.#releasedBytes < MOST_RELEASED_BYTES) return;
    this.#releasedBytes = 0;
    this.#instruments.host.memory?.collect();
  }

  /** Runs a step of a point, unless it has failed. What the step throws is its failure, if it is the first. */
  async #attempt<Value>(index: number, step: () => Promise<Value>, always = false): Promise<Value | undefined> {
    const { caller, flight } = this.#points.get(index) as OpenPoint;
    const { signal } = this.#instruments;
    try {
      if (!always && signal?.aborted) throw new Abandoned();
      return always || !this.#failures.has(index) ? await step() : undefined;
    } catch (reason) {
      caller.stop();
      const gaveUp: Failure = signal?.aborted ? { status: 'aborted' } : { status: 'timeout', phase: caller.phase };
      const thrown: Failure = { status: 'error', error: describeError(caller.phase, reason) };
      if (!this.#failures.has(index)) this.#failures.set(index, reason instanceof Abandoned ? gaveUp : thrown);
      await flight?.land();
      return undefined;
    } finally {
      caller.takeOutput();
      this.#instruments.watchdog.release();
    }
  }

  /** Clears as many points as it can of leaking, all at once, and returns the time that this took. */
  async #screen(orders: Order<'retention'>[]): Promise<number> {
    const { host } = this.#instruments;
    const start = host.now();
    const subjects = orders.flatMap(({ index, allowedNs, turnNs }): [Subject, number][] => {
      const subject = this.#points.get(index)?.underWatch;
      return subject && !settleByAllocation(subject) && turnNs > 0 && (subject.readings.hasUse || !subject.probe.watch)
        ? [[subject, Math.min(allowedNs, turnNs / orders.length)]]
        : [];
    });
    await screenForGrowth(subjects, ({ caller }, calls) => this.#attempt(caller.task.index, calls));
    return host.now() - start;
  }

  /** A clock that did not move when it was read may still be one that only calls move. By now it must have. */
  #checkClock(): void {
    const { host, clock } = this.#instruments;
    if (clock.resolutionNs || host.now() > this.#startNs) return;
    throw new Error(
      'the clock is frozen: turn fake timers off until sweepbench is imported, or pass a clock as host.now',
    );
  }
}
