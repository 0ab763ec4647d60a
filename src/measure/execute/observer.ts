import { encodeOutput } from '../../result/output.js';
import type { Json, Work } from '../../result/result.js';
import { summarize } from '../../stats/summarize.js';
import type { UserFunction } from '../define/plan.js';
import type { Caller } from '../timing/caller.js';
import { checkedWork } from './checked-work.js';
import type { Observations } from './executor.js';
import { OutputSketcher } from './output-sketcher.js';
import { unconsumedKind } from './unconsumed.js';

/** A text takes one byte a character, or two if any of them needs it. */
const bytesOf = (text: string): number => text.length * (/[\u0100-\uffff]/.test(text) ? 2 : 1);

/** Records a point's outputs, checks them and takes their metrics. */
export class Observer {
  readonly #caller: Caller;
  /** As JSON, whose size is known, so that it is not taken for the function's leak. */
  readonly #outputs: string[] = [];
  readonly #metrics = new Map<string, number[]>();
  readonly #badMetrics = new Set<string>();
  readonly #sketcher: OutputSketcher;
  #unconsumed?: string;
  #returnedNothing?: boolean;
  #work?: Work;

  constructor(caller: Caller) {
    this.#caller = caller;
    this.#sketcher = new OutputSketcher(caller);
  }

  /** Asks what a call will handle, before any has changed the input. */
  async observeInput(): Promise<void> {
    const caller = this.#caller;
    const { work } = caller.task.hooks;
    if (work) this.#work = checkedWork(await caller.hook('work', work, caller.input));
  }

  /** Takes the second call's output, only to see whether it is the first's again. */
  async observeAgain(): Promise<void> {
    await this.#sketcher.see(this.#caller.takeOutput());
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
    return {
      ...this.#sketcher.found,
      work: this.#work,
      outputs: this.#outputs.map((text): Json => JSON.parse(text)),
      metrics: Object.fromEntries(Array.from(this.#metrics, ([name, values]) => [name, summarize(values).mean])),
      badMetrics: [...this.#badMetrics],
      unconsumed: this.#unconsumed,
      returnedNothing: this.#returnedNothing,
    };
  }
}
