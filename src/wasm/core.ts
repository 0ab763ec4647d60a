import { CORE_TEXT } from './binaries.generated.js';
import { type Instance, instantiate } from './instance.js';

/** The exports of assembly/index.ts. */
export interface Core {
  plan(plan: number, start: number, end: number, step: number, includesEnd: boolean): void;
  fill(plan: number, from: number, count: number, values: number): void;
  at(position: number, run: number, length: number): number;
  summary(values: number, count: number, summary: number): number;
  bins(): number;
  bin(times: number, weights: number, count: number, table: number): number;
  rank(pairs: number, count: number, fraction: number): number;
  costs(tables: number, points: number, epochs: number, out: number, work: number): void;
  pauses(elapsedNs: number, calls: number, count: number, leastNs: number): number;
  warmUp(elapsedNs: number, calls: number, spentNs: number, otherNs: number, count: number, slower: number): number;
  falls(elapsedNs: number, calls: number, count: number): number;
  rest(counts: number, bins: number, known: number): number;
  mix(order: number, count: number, seed: number, draw: number): void;
}

let instance: Instance<Core> | undefined;

/** The ranges and statistics, instantiated on first use. */
export function core(): Instance<Core> {
  instance ??= instantiate(CORE_TEXT);
  return instance;
}
