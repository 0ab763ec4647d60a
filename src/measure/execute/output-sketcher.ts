import { firstDifference } from '../../result/difference.js';
import { encodeOutput } from '../../result/output.js';
import type { Json } from '../../result/result.js';
import { sketchOf } from '../../result/sketch.js';
import type { UserFunction } from '../define/plan.js';
import type { Caller } from '../timing/caller.js';

/** What is needed to set a point's output against its rivals'. Empty where it has none, or need not agree. */
export interface ComparedOutput {
  /** A `Sketch` of the first output, as JSON: one flat string is small, and keeps no part of the output alive. */
  sketch?: string;
  /** What the definition's `agree` function made of it. */
  normalized?: Json;
  /** Present where the second output was another. */
  outputVaries?: true;
}

/** Whether two sketches in JSON differ by more than rounding. */
function sketchesDiffer(a: string, b: string): boolean {
  return a !== b && firstDifference(JSON.parse(a), JSON.parse(b)) !== null;
}

/** Looks at a point's first two outputs. */
export class OutputSketcher {
  readonly #found: ComparedOutput = {};
  readonly #caller: Caller;
  #wanted: number;

  constructor(caller: Caller) {
    const { agree, outputs, cases } = caller.task.plan;
    this.#caller = caller;
    this.#wanted = agree && outputs && cases.length > 1 ? 2 : 0;
  }

  get found(): Readonly<ComparedOutput> {
    return this.#found;
  }

  /** Takes an output, and returns how many characters it keeps of it. */
  async see(output: unknown): Promise<number> {
    if (this.#wanted-- <= 0) return 0;
    const found = this.#found;
    const { agree } = this.#caller.task.plan.definition;
    const normalizes = typeof agree === 'function';
    const compared = normalizes ? await this.#caller.hook('agree', agree as UserFunction, output) : output;
    const sketch = JSON.stringify(sketchOf(compared));
    if (found.sketch) {
      if (sketchesDiffer(found.sketch, sketch)) found.outputVaries = true;
      return 0;
    }
    found.sketch = sketch;
    if (normalizes) found.normalized = encodeOutput(compared);
    return sketch.length;
  }
}
