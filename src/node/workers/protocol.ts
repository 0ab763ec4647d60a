// What the command and a worker say to each other. The worker always asks and then waits for the answer, so the
// command draws progress and writes the journal only while nothing is being timed.
import type { Progress, Settings } from '../../measure/define/definition.js';
import type { TaskSettings } from '../../measure/define/plan.js';
import type { Action, Answer, Facts, Order } from '../../measure/execute/executor.js';
import type { Params, Point, PointError } from '../../result/result.js';
import type { AxisSpec } from '../../space/axis-spec.js';
import type { Shard } from '../../space/shard.js';
import type { Note } from '../foreign/script.js';
import type { ProcessStep, ProfileStep, StepAnswer } from './profile-steps.js';

/** What the command line changes in a definition. */
export interface Overrides {
  /** Settings that beat the file's. */
  flags: Settings;
  /** Settings that the file's beat. */
  defaults: Settings;
  axes: [name: string, spec: AxisSpec][];
}

/** A definition by its places: which bench file, which definition in it, and where its points begin in the sweep. */
export interface Source {
  program: number;
  definition: number;
  firstIndex: number;
}

/** What a worker is to do. With `marksAll` it sends every mark, and with `traces` it notes what runs. */
export type Job = { overrides: Overrides } & (
  | { kind: 'list'; shard?: Shard; combinationsBefore: number; filters: string[] }
  | { kind: 'measure'; sources: Source[]; marksAll: boolean; traces?: boolean }
);

/** What the command tells a worker that measures: to take a turn, to call the definition's callbacks, or to help profile. */
export type Command =
  | { type: 'execute'; action: Action; orders: Order<Action>[] }
  | { type: 'announce'; point?: Point; progress: Progress }
  | { type: 'profile'; step: ProfileStep | ProcessStep };

/** What a worker finds in one definition. */
export interface Listing {
  name: string;
  /** The same, but for another tool's group that is called after a folder or a function: then its file's. */
  plainName: string;
  cases: string[];
  /** The indices of the cases that may pass the filters. */
  chosen: number[];
  /** The filters, where one of them matches a parameter's value and so chooses among the combinations. */
  valueFilters?: string[];
  /** The names of the parameters, and their values in a form fit for a digest. */
  axes: [name: string, values: unknown][];
  settings: TaskSettings & Pick<Settings, 'seed'>;
  /** How many first calls are asked for, where their number is. */
  firstCalls?: number;
  /** Whether it has `onPoint`, `onProgress` or `signal`, which expect the whole sweep in one process. */
  hasCallbacks: boolean;
  /** The size of the whole grid. */
  size: number;
  /** The combinations of this shard that have any case to measure, with the indices of those. */
  combinations: [index: number, params: Params, cases: number[]][];
}

/** What a worker says. */
export type Request =
  | { type: 'hello' }
  | { type: 'listed'; listings: Listing[]; residentBytes?: number; notes?: Note[] }
  | { type: 'ready'; facts: Facts; pid?: number }
  /** `final` marks answers after which a point is reported, so that errors which it left behind must come first. */
  | { type: 'answered'; answers: Answer<Action>[]; busyNs: number; final: boolean; step?: StepAnswer }
  /** The bench file is wrong, or cannot be measured here at all. */
  | { type: 'refused'; error: PointError }
  /** Something was thrown outside any call. */
  | { type: 'crashed'; error: PointError };

/** Whether a request ends a worker's work on a point. */
export function isFinal(request: Request): boolean {
  return request.type === 'answered' && request.final;
}

/** The answer to `hello` has the job and the URLs to import; any other the next command, or none at the end. */
export interface Reply {
  job?: Job;
  urls?: string[];
  command?: Command;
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
  mark(index: number, phase: string, marksAll: boolean): void;
  /** A page has none: the command speaks to its browser. */
  takeStep?(step: ProcessStep): Promise<StepAnswer>;
  startTracing?(): Promise<void>;
}

/** A process writes its mark over the last one in a file, as three numbers. Nobody is woken, so no timing suffers. */
export const MARK_PHASES: readonly string[] = [
  'setup',
  'setupEach',
  'warmup',
  'call',
  'check',
  'metrics',
  'teardown',
  'work',
  'agree',
];
