// What a stand-in makes of its tool's declarations, and how it reaches the worker.
import type { Settings } from '../../../measure/define/definition.js';
import type { AdaptedFunction } from '../../../measure/timing/adapter.js';
import type { Params, ParamValue } from '../../../result/result.js';
import type { Tool } from '../tools.js';
import { refuseElsewhere } from './elsewhere.js';

/** One benchmark of another tool, in the terms of a case. */
export interface Member {
  name: string;
  fn: AdaptedFunction;
  baseline?: boolean;
  axes?: Record<string, ParamValue[]>;
  /** These two may work by side effect, so no other point is open between them. */
  setup?(params: Params): unknown;
  teardown?(input: unknown): unknown;
  /** True where its `setup` only makes its input, so that others may be open all the same. */
  takesTurns?: boolean;
  /** Counts that the file fixes exactly. */
  counts?: Pick<Settings, 'runs' | 'warmup' | 'concurrency'>;
}

/** Benchmarks that belong together. */
export interface Group {
  /** The default is the file's name. */
  name?: string;
  /** The name of the function that declared it. */
  declaredBy?: string;
  members: Member[];
  /** False where they merely stand in one file. */
  rank?: boolean;
  /** Makes what all the members need, and returns what releases it. */
  open?(): Promise<() => unknown>;
}

/** What the stand-ins tell of a running file. */
export interface Recorder {
  /** The major version of each tool that the project has installed. */
  readonly versions: Partial<Record<Tool, number>>;
  /** Names something that is not honoured, by default at the caller's place. */
  note(message: string, stack?: string): void;
  /** Takes groups that the file wants measured now. True: it goes on, with blank results. False: it must stop here. */
  run(groups: Group[]): boolean;
  /** Stops a file that cannot be made to wait. */
  halt(): never;
  /** Asks for groups when the file has finished. `hasRun` says whether it ran any. */
  atEnd(collect: (hasRun: boolean) => Group[] | Promise<Group[]>): void;
  /** Runs code that prints results, without its output. */
  quietly(print: () => void): void;
}

/** Each stand-in is a bundle of its own, so they find the recorder here. */
export const RECORDER = Symbol.for('sweepbench.recorder');

const ignore = (): void => {};

/** What a thread or a child process has. It may load the same declarations as the script, as long as it runs none. */
const NOWHERE: Recorder = {
  versions: {},
  note: ignore,
  atEnd: ignore,
  quietly: ignore,
  run: refuseElsewhere,
  halt: refuseElsewhere,
};

/** The recorder of the file that is being loaded. */
export function recorder(): Recorder {
  return (globalThis as { [RECORDER]?: Recorder })[RECORDER] ?? NOWHERE;
}

/** What a file waits for where it is to stop. */
export function forEver(): Promise<never> {
  return new Promise(() => {});
}
