import type { Program } from '../load/program.js';
import type { Mark, Reply, Request } from './protocol.js';

/** What a worker needs from whoever starts it. */
export interface WorkerSetup {
  /** The runtime's executable. */
  path: string;
  /** The bench files that it loads. */
  programs: Program[];
  /** A folder for the worker's own files. */
  folder: string;
  answer(request: Request): Promise<Reply>;
  /** Aborted by Ctrl-C. */
  signal: AbortSignal;
  /** Called when the worker dies, with the cause. `stray` is a cause that an earlier call may have left behind. */
  died(cause: string, stray?: boolean): void;
  log(text: string | Uint8Array): void;
}

/** A running worker: a process or a browser. */
export interface Worker {
  lastMark(): Mark | null;
  /** Sends a command of the Chrome DevTools Protocol to the page, and gives its result. Only Chromium has it. */
  devtools?(method: string, params?: object): Promise<unknown>;
  /** Ends it and all that it started. */
  kill(): Promise<void>;
}
