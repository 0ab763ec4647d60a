// What the worker, the command and the stand-ins agree on about a file that was written for another tool.

/** Something that a file asks for and does not get. The stack tells where. */
export interface Note {
  message: string;
  stack?: string;
}

/** What running such a file found. */
export interface Collected {
  definitions: object[];
  /** Their names where each unnamed group is called after the file. Saved journals and users' filters have these. */
  plainNames: string[];
  notes: Note[];
}

/** The default export of the entry that is made for such a file. */
export interface ForeignScript {
  /**
   * Runs the file. Given the place of a definition, it stops the file where that would have been measured, so that
   * its variables are as they were then, and nothing has been cleaned up yet.
   */
  collectForSweepbench(last?: number): Promise<Collected>;
}

/** The name of the error for a file that holds nothing to measure, as against a benchmark with a mistake in it. */
export const NO_BENCHMARK = 'NoBenchmark';

/** That error. Its stack begins with its name, which is how the command knows it. `frames` tell its place, if it has one. */
export function noBenchmark(message: string, frames = ''): Error {
  return Object.assign(new TypeError(message), { stack: `${NO_BENCHMARK}\n${frames}` });
}
