import type { Host } from '../../host/host.js';
import type { ParamValue, Point, Work } from '../../result/result.js';
import type { MdRange } from '../../space/mdrange.js';
import type { Range } from '../../space/range.js';
import type { Awaitable, Case, CaseFunction, OutputOf } from './case.js';

/** The parameters to sweep: a `Range` or a list for each name, or an `MdRange`. */
export type ParamSpace = Record<string, Range | readonly ParamValue[]> | MdRange;

/** One combination of a `ParamSpace`, as functions and hooks receive it. */
export type ParamsOf<Space> = Space extends MdRange
  ? number[]
  : { -readonly [Name in keyof Space]: Space[Name] extends Iterable<infer Value> ? Value : never };

/** How far a sweep has come. */
export interface Progress {
  /** Points that are finished. */
  done: number;
  total: number;
  /** An estimate of the time left; null until a point is finished. */
  remainingMs: number | null;
}

/** How points are measured. */
export interface Settings {
  /** Warn when cases return different outputs for the same parameters. The default is true, unless `rank` is false. */
  agree?: boolean;
  /** Stop once the 95% interval is within this fraction of the estimate. The default is 0.01. */
  precision?: number;
  /** The most time for one point, hooks and warm-up included. At least one call is timed. The default is 2000. */
  maxTimeMs?: number;
  /** Fixed mode: time exactly this many calls of each point, and keep every output. */
  runs?: number;
  /** Untimed calls before the others. The default is 0; without `runs` a point also warms up by itself. */
  warmup?: number;
  /** The longest that one call or hook may take. The default is 60000. */
  timeoutMs?: number;
  /** False turns the CPU clock off. */
  cpu?: boolean;
  /** False turns the memory probe off. */
  memory?: boolean;
  /** False keeps outputs out of the result. */
  outputs?: boolean;
  /** False measures one point at a time: setup, calls, teardown. For setups that cannot be open together. */
  interleave?: boolean;
  /** Also time calls one by one, for their percentiles in `point.latency`. */
  latency?: boolean;
  /** Keeps this many calls of an async function in flight. It is swept as a parameter of that name. */
  concurrency?: Range | readonly number[];
  /** Every sample is the first call in a fresh process. Only the command line can do that. */
  firstCall?: boolean;
  /** Fixes the order of rounds. The default is random, and recorded in the result. */
  seed?: number;
}

/**
 * What to measure. Types flow from `params` through `setup` and `setupEach` into the cases. With no type arguments it
 * holds any definition.
 */
export interface Definition<
  Space extends object = object,
  Input = object extends Space ? unknown : ParamsOf<Space>,
  Each = Input,
  Output = unknown,
  Rivals = unknown,
  Metrics = object,
  Cases = Record<string, CaseFunction<Each, ParamsOf<Space>> | Case<ParamsOf<Space>, unknown>>,
> extends Omit<Settings, 'agree'> {
  /** The default is `'benchmark'`. */
  name?: string;
  /** Every combination is measured. Without it, each case is one point. */
  params?: Space;
  /** Returns false to leave a combination out. */
  where?(params: ParamsOf<Space>): boolean;
  /** Makes the input, untimed. Every case gets an input of its own. Without it, the input is `params`. */
  setup?(params: ParamsOf<Space>): Awaitable<Input>;
  /** Makes the input of exactly one call, untimed: for functions that change their input. */
  setupEach?(input: NoInfer<Input>, params: ParamsOf<Space>): Awaitable<Each>;
  /** The function to measure, sync or async, where there is only one. Its case is named `'default'`. */
  fn?(input: NoInfer<Each>, params: ParamsOf<Space>): Awaitable<Output>;
  /** Rivals by name: functions, sync or async, or objects with an `fn` and hooks of their own. */
  cases?: Rivals & Cases;
  /** The case that ratios are against. The default is the fastest at each combination. */
  baseline?: string;
  /** False for a list of unrelated tasks: there are no ratios, and outputs need not agree. */
  rank?: boolean;
  /** What one call handles, for rates a second. Untimed. */
  work?(input: NoInfer<Input>, params: ParamsOf<Space>): Awaitable<Work>;
  /** Whether to warn when cases return different outputs, or a function that gives the part which must be equal. */
  agree?: boolean | CaseFunction<NoInfer<OutputOf<Output, Rivals>>, ParamsOf<Space>>;
  /** Releases what `setup` made. It runs after a failure too. */
  teardown?(input: NoInfer<Input>, params: ParamsOf<Space>): unknown;
  /** Named numbers to record and plot, such as a size or an error. */
  metrics?(output: NoInfer<OutputOf<Output, Rivals>>, params: ParamsOf<Space>): Awaitable<Metrics>;
  /** Throws or returns false to fail the point. Untimed. */
  check?(output: NoInfer<OutputOf<Output, Rivals>>, params: ParamsOf<Space>): unknown;
  /** Aborting resolves with the finished points and `complete: false`. */
  signal?: AbortSignal;
  /** Called at the start and after each point, never during a timed batch. */
  onProgress?(progress: Progress): void;
  /** Called with each point when it is finished. */
  onPoint?(point: Point): void;
  /** Replaces parts of the detected host, such as its clock. */
  host?: Partial<Host>;
}
