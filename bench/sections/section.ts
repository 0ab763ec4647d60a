import type { Score } from '../scenarios/scoring.js';

/** How thoroughly to measure. */
export interface Effort {
  runs: number;
  /** False leaves the other tools out, and with them the targets that compare. */
  peers: boolean;
}

/** A table, and the targets that it meets or misses. A target whose figures are absent is null. */
export interface Findings {
  rows: Record<string, Score>;
  targets: Record<string, boolean | null>;
}

/** One part of `npm run bench`. */
export type Section = (effort: Effort) => Promise<Findings>;

/** A figure as a number that fails every comparison where it is missing. */
export function figure(score: Score | undefined, name: string): number {
  return score?.[name] ?? Number.NaN;
}
