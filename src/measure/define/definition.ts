import type { Host } from '../../host/host.js';
import type { ParamValue, Point } from '../../result/result.js';
import type { MdRange } from '../../space/mdrange.js';
import type { Range } from '../../space/range.js';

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
  /** Warn when cases return different outputs for the same parameters. The default is true. */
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
  /** Fixes the order of rounds. The default is random, and recorded in the result. */
  seed?: number;
}

type Awaitable<Value> = Value | PromiseLike<Value>;

/** What `fn`, or any of the cases, resolves to. */
type OutputOf<Output, Rivals> = unknown extends Output
  ? Rivals[keyof Rivals] extends (...args: never[]) => infer Value
    ? Awaited<Value>
    : unknown
  : Output;

/** What to measure. Types flow from `params` through `setup` and `setupEach` into the cases. */
export interface Definition<
  Space extends ParamSpace = Record<never, never>,
  Input = ParamsOf<Space>,
  Each = Input,
  Output = unknown,
  Rivals = unknown,
> extends Settings {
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
  /** Rival functions, sync or async, by name. */
  cases?: Rivals & Record<string, (input: NoInfer<Each>, params: ParamsOf<Space>) => unknown>;
  /** Releases what `setup` made. It runs after a failure too. */
  teardown?(input: NoInfer<Input>, params: ParamsOf<Space>): unknown;
  /** Named numbers to record and plot, such as a size or an error. */
  metrics?(output: NoInfer<OutputOf<Output, Rivals>>, params: ParamsOf<Space>): Awaitable<Record<string, number>>;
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

/** Lets the compiler infer which keys a definition has. */
export type Having<Keys extends string> = { [Key in Keys]?: unknown };

/**
 * The type of an input until its hook has been looked at. The compiler checks functions with types of their own
 * first, and must not hold them to `Otherwise` where a hook is still to come.
 */
export type Pending<Hook, Keys, Otherwise> = Hook extends Keys ? never : Otherwise;

/** Returns its argument, typed. A bench file default-exports one definition or an array of them. */
export function defineBenchmark<
  const Space extends ParamSpace = Record<never, never>,
  Keys extends keyof Definition = never,
  Input = Pending<'setup', Keys, ParamsOf<Space>>,
  Each = 'setup' extends Keys ? Input : Pending<'setupEach', Keys, Input>,
  Output = unknown,
  Rivals = unknown,
>(
  definition: Definition<Space, Input, Each, Output, Rivals> & Having<Keys>,
): Definition<Space, Input, Each, Output, Rivals> {
  return definition;
}
