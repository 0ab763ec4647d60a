import { encodeOutput } from '../../result/output.js';
import type { Json, Work } from '../../result/result.js';
import { summarizeOwn } from '../../stats/summarize.js';
import type { UserFunction } from '../define/plan.js';
import { setupEachOf } from '../timing/adapter.js';
import type { Caller } from '../timing/caller.js';
import { checkedWork } from './checked-work.js';
import type { Observations } from './executor.js';
import { OutputSketcher } from './output-sketcher.js';
import { OutputTrail, SURELY_ALIKE } from './output-trail.js';
import { unconsumedKind } from './unconsumed.js';

/** A text takes one byte a character, or two if any of them needs it. */
const bytesOf = (text: string): number => text.length * (/[\u0100-\uffff]/.test(text) ? 2 : 1);

/** Outputs that seem to have settled are followed for this long, in which a clock moves on and most cycles come round. */
const SETTLING_NS = 30e6;

/** Among single calls, every so many is a batch of this length, which gets further along a cycle. */
const BATCH_EVERY = 64;
const BATCH_NS = 1e6;

/** A slower call has not found its input spent, and a further one would be dear. */
const SLOWEST_CALL_NS = 20e6;

/** Records a point's outputs, checks them and takes their metrics. */
export class Observer {
  readonly #caller: Caller;
  /** As JSON, whose size is known, so that it is not taken for the function's leak. */
  readonly #outputs: string[] = [];
  readonly #metrics = new Map<string, number[]>();
  readonly #badMetrics = new Set<string>();
  readonly #sketcher: OutputSketcher;
  readonly #trail: OutputTrail;
  #unconsumed?: string;
  #returnedNothing?: boolean;
  #work?: Work;

  constructor(caller: Caller) {
    this.#caller = caller;
    this.#sketcher = new OutputSketcher(caller);
    this.#trail = new OutputTrail(caller.task.plan.outputs);
  }

  /** Asks what a call will handle, before any has changed the input. */
  async observeInput(): Promise<void> {
    const caller = this.#caller;
    const { work } = caller.task.hooks;
    if (work) this.#work = checkedWork(await caller.hook('work', work, caller.input));
  }

  /** Takes an output only to see whether it is like the others. */
  follow(output = this.#caller.takeOutput(), encoded?: string): void {
    this.#trail.see(output, this.#caller.instruments.host.now(), encoded);
  }

  /** Takes the second call's output. Where that is not the first's again, a third shows whether they just go on changing. */
  async observeAgain(): Promise<void> {
    const output = this.#caller.takeOutput();
    this.follow(output);
    await this.#sketcher.see(output);
    if (this.#trail.mayHaveChanged) await this.#callAndFollow(1);
  }

  /** After the timing, makes a call, and more for as long as their outputs look like those of a spent input. */
  async observeLate(): Promise<void> {
    const caller = this.#caller;
    const { host, clock } = caller.instruments;
    // On a clock that only calls move, the time may never be up.
    const endNs = clock.resolutionNs && host.now() + SETTLING_NS;
    for (let i = 1; await this.#callAndFollow(i % BATCH_EVERY ? 1 : caller.batchCalls(BATCH_NS)); i++)
      if (i >= SURELY_ALIKE && host.now() > endNs) break;
  }

  /** Returns whether further calls could tell anything. */
  async #callAndFollow(calls: number): Promise<boolean> {
    const caller = this.#caller;
    if (caller.pace.callNs > SLOWEST_CALL_NS || setupEachOf(caller.task)) return false;
    await caller.batch(calls);
    this.follow();
    return this.#trail.mayHaveChanged;
  }

  /** Takes the output of the call just made. Returns the bytes that are kept of it. */
  async observe(): Promise<number> {
    const caller = this.#caller;
    const { plan } = caller.task;
    const { check, metrics } = plan.definition;
    const output = caller.takeOutput();
    // Before the hooks, which may read it.
    this.#unconsumed ??= unconsumedKind(output);
    this.#returnedNothing ??= output == null;
    if (plan.outputs) this.#outputs.push(JSON.stringify(encodeOutput(output)));
    this.follow(output, this.#outputs.at(-1));
    if (check && (await caller.hook('check', check as UserFunction, output)) === false) {
      throw { message: 'check returned false' };
    }
    if (metrics) this.#addMetrics(await caller.hook('metrics', metrics as UserFunction, output));
    const sketched = await this.#sketcher.see(output);
    return bytesOf(this.#outputs.at(-1) ?? '') + (sketched && bytesOf(this.#sketcher.found.sketch as string));
  }

  #addMetrics(values: unknown): void {
    if (typeof values !== 'object' || !values) throw { message: 'metrics must return an object of numbers' };
    for (const [name, value] of Object.entries(values)) {
      if (!Number.isFinite(value)) this.#badMetrics.add(name);
      else if (this.#metrics.has(name)) this.#metrics.get(name)?.push(value);
      else this.#metrics.set(name, [value]);
    }
  }

  observations(): Observations {
    const { isPending } = this.#caller.backlog;
    return {
      ...this.#sketcher.found,
      work: this.#work,
      outputs: this.#outputs.map((text): Json => JSON.parse(text)),
      metrics: Object.fromEntries(Array.from(this.#metrics, ([name, values]) => [name, summarizeOwn(values).mean])),
      badMetrics: [...this.#badMetrics],
      unconsumed: this.#unconsumed,
      isPending,
      outputChanged: this.#trail.hasChanged && !isPending && !setupEachOf(this.#caller.task),
      returnedNothing: this.#returnedNothing,
    };
  }
}
