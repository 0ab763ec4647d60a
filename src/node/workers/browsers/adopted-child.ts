import type { ChildProcess } from 'node:child_process';
import { adoptProcessGroup } from '../reaper.js';

/** The end of a program's error output is kept to this length. A browser that cannot start says why last. */
const KEPT_CHARACTERS = 4000;
const SHOWN_LINES = 8;

/** A browser, driver or display that cannot outlive the command. */
export interface AdoptedChild {
  pid: number;
  /** Resolves when it has ended, or could not be run. */
  ended: Promise<unknown>;
  /** Its last lines of error output. */
  lastWords(): string;
  /** Ends it and all that it started. */
  kill(): Promise<unknown>;
}

/** Takes charge of a child that was started detached. */
export function adoptChild(child: ChildProcess): AdoptedChild {
  let output = '';
  child.stderr?.on('data', (chunk) => {
    output = (output + chunk).slice(-KEPT_CHARACTERS);
  });
  const ended = new Promise((resolve) => {
    child.once('exit', resolve).once('error', (error) => {
      output += error.message;
      resolve(null);
    });
  });
  const killGroup = child.pid ? adoptProcessGroup(child.pid) : undefined;
  return {
    pid: child.pid ?? 0,
    ended,
    lastWords: () => output.trim().split('\n').slice(-SHOWN_LINES).join('\n'),
    kill() {
      killGroup?.();
      return ended;
    },
  };
}
