/** What says in tinybench, and so in Vitest, how many calls are in flight. */
export interface ConcurrencyOptions {
  concurrency?: unknown;
  threshold?: number;
  iterations?: number;
}

/** tinybench's count of calls where none is given. */
export const TINYBENCH_ITERATIONS = 64;

/** How many calls tinybench would keep in flight; undefined where it makes them one by one. Without a threshold, it starts all at once. */
export function concurrencyOf({ concurrency, threshold, iterations }: ConcurrencyOptions): number | undefined {
  if (concurrency !== 'task') return undefined;
  return Number.isFinite(threshold) ? threshold : iterations || TINYBENCH_ITERATIONS;
}

/** tinybench awaits whatever a task returns, and so takes a synchronous one too. */
export function asAsync(fn: (...args: never[]) => unknown): (...args: never[]) => Promise<unknown> {
  return (...args) => Promise.resolve(fn(...args));
}
