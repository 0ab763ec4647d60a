import type { Profile } from './profile.js';

export type * from './profile.js';

/** Any value that JSON holds as it is. */
export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

/** The value of one parameter. */
export type ParamValue = string | number | boolean | null;

/** One combination of parameters, by name. */
export type Params = Record<string, ParamValue>;

/** Descriptive statistics of a list of samples. Quantiles interpolate linearly, as numpy does by default. */
export interface Summary {
  count: number;
  mean: number;
  /** The sample standard deviation (n - 1); null for one sample. */
  sd: number | null;
  min: number;
  max: number;
  median: number;
  p25: number;
  p75: number;
  p99: number;
}

/** What the probe showed of another thread on the core. */
export interface SharedCore {
  /** The share of the timed work that was not surely undisturbed. */
  share: number;
  /** Whether the estimate leaves that work out, has it corrected by a guess, or has it as it was. */
  handling: 'avoided' | 'corrected' | 'included';
}

/**
 * Wall time in nanoseconds a call. The `Summary` fields describe all single calls in fixed mode, where `count` equals
 * the point's `calls`; otherwise they describe the samples, and say nothing of a call's tail.
 */
export interface Wall extends Summary {
  /** The mean cost of a call in steady state, on a core of its own. */
  estimate: number;
  /** The 95% interval of the estimate, for a rerun; null where there is only one sample. */
  interval: [number, number] | null;
  /** Its relative half-width with what rivals share left out, which ratios are made from. Absent where that is the same. */
  ratioMargin?: number;
  /** At most 1,000 samples, in the order they were taken. Each is the mean of one or more calls. */
  samples: number[];
  /** The estimate of each process, where the point was measured in several. */
  processes?: number[];
}

/** Percentiles of single calls in nanoseconds, each within 1%. `p999` is the 99.9th. */
export interface Latency {
  /** How many calls were timed one by one. */
  count: number;
  p50: number;
  p90: number;
  p95: number;
  p99: number;
  p999: number;
  max: number;
}

/** The times of single calls, ascending. A bin spans less than 1%, and has the mean time of its calls. */
export type Histogram = [ns: number, calls: number][];

/** What one call handles. */
export interface Work {
  bytes?: number;
  items?: number;
}

/** CPU time in nanoseconds a call, over all threads. */
export interface Cpu {
  estimate: number;
  user: number;
  system: number;
}

/** Memory in bytes. */
export interface Memory {
  /** What a call allocates, collected or not, array buffers included. */
  allocated: number | null;
  /** The most in use above the starting level during one call. For a command, its peak resident set. */
  peak: number | null;
  /** What stays reachable a call once its output is dropped. */
  retained: number | null;
}

/** Where a point was added to a sweep, between two declared values of a parameter. */
export interface Refined {
  parameter: string;
  /** The `index` of the declared point that it follows in the result. */
  after: number;
  /** The declared point below was measured again beside it: that time over the earlier one. Null where it gave none. */
  drift: number | null;
}

/** A second measurement of a point, in turns with the one on the other side of a cliff below it. */
export interface Recheck {
  parameter: string;
  /** The parameter's value at the other point. */
  against: number;
  /** This point's time over the other's, and its 95% interval; null where either time could not be trusted. */
  ratio: number | null;
  interval: [number, number] | null;
}

/** Why a point failed. */
export interface PointError {
  /** Where: `setup`, `setupEach`, `warmup`, `call`, `metrics`, `check` or `teardown`, among others. */
  phase: string;
  message: string;
  stack?: string;
}

/** A reason to read a point's figures with care. */
export interface Warning {
  /**
   * `cold`, `unconsumed`, `pending`, `output-changed`, `optimized-away`, `imprecise`, `unsteady`, `coarse-clock`,
   * `outputs-differ`, `leak`, `bad-metric` or `unprofiled`; for commands also `long-output`, `hidden-failure`,
   * `mixed-units` and `unread-figures`.
   */
  code: string;
  /** What was seen, and what to do about it. */
  message: string;
}

/** One case at one combination of parameters. */
export interface Point {
  benchmark: string;
  case: string;
  params: Params;
  /** For a shell command, its text with the values filled in. */
  command?: string;
  /** True where the ratios of its rivals are against this point. */
  baseline?: boolean;
  /** False where the cases of its benchmark are no rivals, and get no ratios. */
  ranked?: boolean;
  /**
   * Present where calls were not warm and one at a time. With `first-call`, each was the first in a fresh process. With
   * `concurrent`, `params.concurrency` were in flight: `wall` is the time for each finished call, and `latency` that of one.
   */
  mode?: 'first-call' | 'concurrent';
  /** The point's place in the declared order of its whole sweep, whichever shard measured it. */
  index?: number;
  /** Present where `--refine` added the point. */
  refined?: Refined;
  rechecks?: Recheck[];
  /** An index into `Result.environments`. */
  environment: number;
  status: 'ok' | 'error' | 'timeout';
  error?: PointError;
  /** How many timed calls the figures rest on. */
  calls: number;
  /** The wall time of the very first call, with whatever it compiled or initialised. */
  firstCallNs?: number;
  /** The mean cost of a call with what a neighbour on the core cost left in. */
  observedNs?: number;
  sharedCore?: SharedCore;
  /** Null for a failed point, and for one that was too quick for the clock. */
  wall: Wall | null;
  /** Present where it was asked for; null where calls were too quick to time singly. */
  latency?: Latency | null;
  /** Present with `latency`, and in fixed mode where there are more calls than samples. */
  histogram?: Histogram;
  work?: Work;
  cpu: Cpu | null;
  memory: Memory | null;
  /** Present where it was asked for and the point succeeded; null where none could be taken. */
  profile?: Profile | null;
  /** Every run's output in fixed mode, else the first call's. Large or non-JSON values appear as digests. */
  outputs: Json[];
  /** True where a case with rivals was seen to disagree with itself, so that its output is not compared. */
  outputVaries?: boolean;
  /** What the definition's `agree` function made of the first output. */
  normalized?: Json;
  metrics: Record<string, number>;
  /** The unit of each metric that has one, such as `ms` or `MiB/s`, by the metric's name. */
  units?: Record<string, string>;
  warnings: Warning[];
}

/** Where points were measured. */
export interface Environment {
  /** `node`, `deno`, `bun`, `chromium`, `firefox`, `webkit`, `safari`, `shell` (commands) or a custom host's name. */
  runtime: string;
  version: string | null;
  os: string | null;
  /** The processor's model. */
  cpu: string | null;
  cores: number | null;
  /** The name of the cluster node, for points measured under Slurm. */
  node?: string;
  /** The value of `NODE_ENV` that `sweepbench run` gave the bench files, where it was set. */
  nodeEnv?: string;
  /** The flags that sweepbench gave the engine, for the points in adaptive mode. */
  engineFlags?: string[];
  /** The smallest step the clock was seen to take. */
  clockResolutionNs: number | null;
  /** The seed that fixed the order of rounds. */
  seed: number | null;
  /** For each figure that is null, the reason: `cpu`, `allocated`, `peak`, `retained`, `latency` or `machine`. */
  missing: Record<string, string>;
  /** What a reader should know of the run as a whole, such as that the machine changed speed, by topic. */
  notes?: Record<string, string>;
}

/** Which sweep a result belongs to, so that shards can be joined. */
export interface SweepIdentity {
  /** A digest of the definition and its settings; the same in every shard. */
  id: string;
  /** The settings that were given, which `id` does not tell from their defaults, as texts by name. */
  settings?: Record<string, string>;
  /** Present where the sweep was split: into how many shards, and which of them (from 1) this result holds whole. */
  shards?: { count: number; finished: number[] };
  /** Digests of the project's files that took part and that `id` does not cover, by path from the first bench file. */
  sources?: Record<string, string>;
}

/** What was checked out while a result was measured. */
export interface Source {
  commit: string;
  /** Null where no branch was. */
  branch: string | null;
  /** Whether any tracked file differed from the commit. */
  dirty: boolean;
}

/** What a sweep measured. Times are nanoseconds a call and sizes are bytes; what could not be measured is null. */
export interface Result {
  format: 'sweepbench';
  version: 1;
  /** An ISO 8601 time. */
  createdAt: string;
  /** False where the sweep was interrupted or a shard is missing. A single shard that ran to its end is complete. */
  complete: boolean;
  sweep?: SweepIdentity;
  /** Under the command line, in a git repository. */
  source?: Source;
  environments: Environment[];
  /** In declared order, whatever order they ran in. */
  points: Point[];
}

/** Wraps points as a result of the current format version. */
export function createResult(environments: Environment[], points: Point[], complete: boolean): Result {
  return { format: 'sweepbench', version: 1, createdAt: new Date().toISOString(), complete, environments, points };
}
