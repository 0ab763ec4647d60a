import { encodeOutput } from '../../result/output.js';
import type { Json } from '../../result/result.js';
import { summarize } from '../../stats/summarize.js';
import type { UserFunction } from '../define/plan.js';
import type { Caller } from '../timing/caller.js';
import type { Observations } from './executor.js';
import { unconsumedKind } from './unconsumed.js';

/** The copy of an output in the result takes up to about this many bytes a character of its JSON. */
const BYTES_A_CHARACTER = 4;

/** Records a point's outputs, checks them and takes their metrics. */
export class Observer {
  readonly #caller: Caller;
  readonly #outputs: Json[] = [];
  readonly #metrics = new Map<string, number[]>();
  readonly #badMetrics = new Set<string>();
  #unconsumed?: string;

  constructor(caller: Caller) {
    this.#caller = caller;
  }

  /** Takes the output of the call just made. Returns the most bytes that are kept of it. */
  async observe(): Promise<number> {
    const caller = this.#caller;
    const { plan } = caller.task;
    const { check, metrics } = plan.definition;
    const output = caller.takeOutput();
    // Before the hooks, which may read it.
    this.#unconsumed ??= unconsumedKind(output);
    if (plan.outputs) this.#outputs.push(encodeOutput(output));
    if (check && (await caller.hook('check', check as UserFunction, output)) === false) {
      throw { message: 'check returned false' };
    }
    if (metrics) this.#addMetrics(await caller.hook('metrics', metrics as UserFunction, output));
    return BYTES_A_CHARACTER * JSON.stringify(this.#outputs.at(-1) ?? 0).length;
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
      outputs: this.#outputs,
      metrics: Object.fromEntries(Array.from(this.#metrics, ([name, values]) => [name, summarize(values).mean])),
      badMetrics: [...this.#badMetrics],
      unconsumed: this.#unconsumed,
    };
  }
}
