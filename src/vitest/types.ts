// What Vitest 5 gives a benchmark provider and expects of it, as far as we use it. The results have tinybench's shape.

/** A hook that runs around one benchmark, or around each of its calls. */
export type Hook = (this: unknown, mode?: 'run') => unknown;

/** One `bench(name, options, fn)`. */
export interface Registration {
  name: string;
  fn(): unknown;
  fnOpts?: Partial<Record<'beforeAll' | 'afterAll' | 'beforeEach' | 'afterEach', Hook>> & {
    retainSamples?: boolean;
    signal?: AbortSignal;
  };
}

/** The options of `bench.compare()` and `bench().run()`. */
export interface RunOptions {
  name?: string;
  time?: number;
  iterations?: number;
  warmupIterations?: number;
  concurrency?: 'task' | 'bench' | null;
  threshold?: number;
  retainSamples?: boolean;
  signal?: AbortSignal;
  setup?(task: never, mode: 'run'): unknown;
  teardown?(task: never, mode: 'run'): unknown;
}

/** The benchmarks that one call of `bench.compare()` or `run()` measures. */
export interface Group {
  test: { fullTestName?: string; context: { signal?: AbortSignal } };
  config: { retainSamples?: boolean };
  registrations: Registration[];
  options?: RunOptions;
}

/** Milliseconds a call, or calls a second. What one sample cannot give, such as a spread, is NaN. */
export interface Statistics {
  mean: number;
  /** The half-width of the mean's 95% interval, and the same in per cent. */
  moe: number;
  rme: number;
  /** `moe` as Student's quantile for `df` degrees of freedom times a standard error. */
  critical: number;
  df: number;
  sem: number;
  sd: number;
  variance: number;
  /** The mean and the median absolute deviation. */
  aad: number;
  mad: number;
  min: number;
  max: number;
  p50: number;
  p75: number;
  p99: number;
  p995: number;
  p999: number;
  samplesCount: number;
  samples: number[] | undefined;
}

/** What Vitest is told of one benchmark. */
export interface BenchResult {
  name: string;
  state: 'completed';
  latency: Statistics;
  throughput: Statistics;
  /** The mean time of a call, and the time of all timed calls, in milliseconds. */
  period: number;
  totalTime: number;
  runtime: string;
  runtimeVersion: string;
  timestampProviderName: 'custom';
}

/** A module's default export that `benchmark.provider` can name. */
export interface Provider {
  run(group: Group): Promise<BenchResult[]>;
}
