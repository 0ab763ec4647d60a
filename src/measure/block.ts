import type { Point } from '../result/result.js';
import { AdaptiveRounds } from './adaptive.js';
import { runBatch } from './batch.js';
import { breathe, type Context } from './context.js';
import type { Task, UserFunction } from './define/plan.js';
import { FixedRounds, runOnce } from './fixed.js';
import { measureAllocation } from './memory.js';
import { flagDisagreement } from './point/agreement.js';
import { pointOf } from './point.js';
import { measureRetention } from './retention.js';
import { Trial } from './trial.js';
import { warmUp } from './warm-up.js';

/** A block takes no further combination once it has this many points, holds this much, or took this long to open. */
const BLOCK_POINTS = 32;
const BLOCK_BYTES = 192e6;
const BLOCK_OPENING_NS = 2e9;

/** After this long with no point finished, the rounds narrow to combinations that can end within as long again. */
const PATIENCE_NS = 4e9;

/** The size of an input that is a buffer or an array, or holds some: a fallback for hosts that cannot tell. */
function visibleBytes(value: unknown, depth = 2): number {
  if (typeof value === 'string') return value.length;
  if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) return value.byteLength;
  if (typeof value !== 'object' || !value || depth === 0) return 8;
  if (Array.isArray(value)) return value.length * visibleBytes(value[0], depth - 1);
  const fields = Object.values(Object.getOwnPropertyDescriptors(value));
  return fields.reduce((bytes, field) => bytes + visibleBytes(field.value, depth - 1), 0);
}

/** The points whose inputs are alive together, and which share their rounds. It holds whole combinations. */
export class Block {
  readonly #context: Context;
  readonly #combinations: Trial[][] = [];
  #points = 0;
  #bytes = 0;
  #openingNs = 0;

  constructor(context: Context) {
    this.#context = context;
  }

  get full(): boolean {
    return this.#points >= BLOCK_POINTS || this.#bytes > BLOCK_BYTES || this.#openingNs > BLOCK_OPENING_NS;
  }

  /** Sets up the cases of one combination and warms them up. */
  async add(tasks: Task[]): Promise<void> {
    const trials = tasks.map((task) => new Trial(task, this.#context));
    this.#combinations.push(trials);
    this.#points += trials.length;
    for (const trial of this.#context.shuffle(trials)) {
      await trial.attempt(() => this.#open(trial));
      this.#openingNs += trial.spentNs;
      this.#checkClock(trial);
    }
  }

  async #open(trial: Trial): Promise<void> {
    const { memory } = this.#context.host;
    const { definition, warmup, runs } = trial.task.plan;
    if (definition.setup) {
      const before = memory?.used() ?? 0;
      trial.input = await trial.hook('setup', definition.setup as UserFunction, trial.params);
      trial.needsTeardown = true;
      const growth = (memory?.used() ?? 0) - before;
      this.#bytes += growth > 1e6 ? growth : visibleBytes(trial.input);
    }
    trial.needsTeardown = true;
    for (let call = 0; call < warmup && trial.spentNs < trial.budgetNs; call++) {
      await runBatch(trial, 1, 'warmup');
      await breathe(this.#context);
    }
    await (runs ? runOnce(trial) : warmUp(trial));
  }

  /** A clock that did not move when it was read may still be one that only calls move. By now it must have. */
  #checkClock(trial: Trial): void {
    const { host, resolutionNs, startNs } = this.#context;
    if (resolutionNs || trial.stopped || host.now() > startNs) return;
    throw new Error('the clock is frozen: turn fake timers off (vi.useRealTimers()), or pass a clock as host.now');
  }

  /** Measures all points, and reports each combination's as soon as they are finished. */
  async measure(onPoint: (point: Point, underway: number) => void): Promise<void> {
    const context = this.#context;
    const waiting = this.#combinations;
    const trials = waiting.flat();
    const rounds = trials[0]?.task.plan.runs ? new FixedRounds(context) : new AdaptiveRounds(trials, context);
    const remainingNs = (cases: Trial[]): number => cases.reduce((sum, trial) => sum + rounds.remainingNs(trial), 0);
    const spentNs = (): number => trials.reduce((sum, trial) => sum + trial.spentNs, 0);
    const stintNs = PATIENCE_NS / (context.sharers ?? 1);

    for (let patienceNs = spentNs() + stintNs; waiting.length > 0 && !context.signal?.aborted; patienceNs = 0) {
      let cohort = [...waiting];
      while (cohort.some((cases) => remainingNs(cases) > 0) && !context.signal?.aborted) {
        if (spentNs() > patienceNs) {
          let sumNs = 0;
          cohort = cohort.filter((cases, i) => {
            const ownNs = remainingNs(cases);
            sumNs += ownNs;
            return i === 0 || ownNs === 0 || sumNs <= stintNs;
          });
        }
        await rounds.step(cohort);
        context.underway = waiting
          .flat()
          .reduce((sum, trial) => sum + 1 / (1 + rounds.remainingNs(trial) / (trial.spentNs + 1)), 0);
      }
      // After an abort, this keeps the combinations that have all their samples.
      const finished = cohort.filter((some) => remainingNs(some) === 0 && !some.some(wasCutShort));
      for (const trial of finished.flat()) await probeApart(trial, measureAllocation);
      for (const cases of finished) {
        const points = await this.#finish(cases);
        waiting.splice(waiting.indexOf(cases), 1);
        for (const point of points) {
          context.underway = Math.max(context.underway - 1, 0);
          onPoint(point, context.underway);
        }
      }
    }
    if (this.#bytes > BLOCK_BYTES) context.host.memory?.collect();
  }

  async #finish(cases: Trial[]): Promise<Point[]> {
    for (const trial of cases) {
      await probeApart(trial, measureRetention);
      await tearDown(trial);
    }
    const points = cases.map(pointOf);
    if (cases[0].task.plan.agree) flagDisagreement(points);
    return points;
  }

  /** Tears down whatever an abort or an error left unfinished. */
  async close(): Promise<void> {
    for (const trial of this.#combinations.flat()) await tearDown(trial);
  }
}

/** Fixed mode makes no call beyond its runs, and probes those. */
async function probeApart(trial: Trial, measure: (trial: Trial) => Promise<void>): Promise<void> {
  if (!trial.task.plan.runs) await trial.attempt(() => measure(trial));
}

function wasCutShort(trial: Trial): boolean {
  return trial.stopped && !trial.error;
}

async function tearDown(trial: Trial): Promise<void> {
  const { teardown } = trial.task.plan.definition;
  const { input, needsTeardown } = trial;
  trial.stopped = true;
  trial.needsTeardown = false;
  trial.input = undefined;
  if (teardown && needsTeardown) {
    await trial.hook('teardown', teardown as UserFunction, input).catch((reason) => trial.fail(reason));
  }
}
