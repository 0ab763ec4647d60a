import { CORE_TEXT } from './binaries.generated.js';
import { type Instance, instantiate } from './instance.js';

/** The exports of assembly/index.ts. */
export interface Core {
  plan(plan: number, start: number, end: number, step: number, includesEnd: boolean): void;
  fillRange(plan: number, from: number, count: number, values: number): void;
  coordinateAt(position: number, run: number, length: number): number;
  summarize(values: number, count: number, summary: number): number;
  bins(): number;
  binTimes(times: number, weights: number, count: number, table: number): number;
  quantile(pairs: number, count: number, fraction: number): number;
  interrupts(elapsedNs: number, calls: number, count: number, found: number): void;
  costs(tables: number, points: number, epochs: number, out: number, work: number): void;
  pauses(elapsedNs: number, calls: number, count: number, leastNs: number): number;
  warmUp(elapsedNs: number, calls: number, spentNs: number, otherNs: number, count: number, slower: number): number;
  falls(elapsedNs: number, calls: number, count: number): number;
  rest(counts: number, bins: number, total: number, known: number): number;
  permute(order: number, count: number, seed: number, draw: number): void;
}

let instance: Instance<Core> | undefined;

/** The ranges and statistics, instantiated on first use. */
export function core(): Instance<Core> {
  instance ??= instantiate(CORE_TEXT);
  return instance;
}
