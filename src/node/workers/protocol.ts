// What the command and a worker say to each other. The worker always asks and then waits for the answer, so the
// command draws progress and writes the journal only while nothing is being timed.
import type { Settings } from '../../measure/define/definition.js';
import type { Environment, Params, Point, PointError } from '../../result/result.js';
import type { AxisSpec } from '../../space/axis-spec.js';
import type { Shard } from '../../space/shard.js';

/** What the command line changes in a definition. */
export interface Overrides {
  /** Settings that beat the file's. */
  flags: Settings;
  /** Settings that the file's beat. */
  defaults: Settings;
  axes: [name: string, spec: AxisSpec][];
}

/** A point by its places: which bundle, which definition in it, which combination and case, and in the sweep. */
export type TaskAddress = [bundle: number, definition: number, combination: number, caseIndex: number, index: number];

/** What a worker is to do. */
export type Job = { overrides: Overrides } & (
  | { kind: 'list'; shard?: Shard; seat: number; filters: string[] }
  | { kind: 'measure'; combinations: TaskAddress[][]; sharers: number; careful: boolean }
);

/** What a worker finds in one definition. */
export interface Listing {
  name: string;
  cases: string[];
  /** The indices of the cases that pass the filters. */
  chosen: number[];
  /** The names of the parameters, and their values in a form fit for a digest. */
  axes: [name: string, values: unknown][];
  settings: Required<Pick<Settings, 'warmup' | 'precision' | 'maxTimeMs' | 'timeoutMs' | 'agree'>> &
    Pick<Settings, 'runs'>;
  /** The size of the whole grid. */
  size: number;
  /** The combinations of this shard that pass `where`. */
  combinations: [index: number, params: Params][];
}

/** What a worker says. */
export type Request =
  | { type: 'hello' }
  | { type: 'listed'; listings: Listing[] }
  | { type: 'turn' | 'done'; points: Point[]; environment: Environment; underway: number }
  /** The bench file is wrong, or cannot be measured here at all. */
  | { type: 'refused'; error: PointError }
  /** Something was thrown outside any call. */
  | { type: 'crashed'; error: PointError };

/** The answer to `hello` has the job and the bundles' URLs; any other may ask the worker to stop. */
export interface Reply {
  job?: Job;
  bundles?: string[];
  stop?: boolean;
}

/** Whose code a worker is running. `count` changes with every mark; `exact` is false where later marks may be unsent. */
export interface Mark {
  count: number;
  index: number;
  phase: string;
  exact: boolean;
}

/** A worker's line to the command. */
export interface Channel {
  ask(request: Request): Promise<Reply>;
  /** Must take effect before it returns, since the next thing to run may never return. */
  mark(index: number, phase: string, careful: boolean): void;
}

/** A process writes its mark over the last one in a file, as three numbers. Nobody is woken, so no timing suffers. */
export const MARK_PHASES: readonly string[] = ['setup', 'setupEach', 'warmup', 'call', 'check', 'metrics', 'teardown'];
