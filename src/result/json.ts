import type { Result } from './result.js';

/** Options of `toJSON`. */
export interface JsonOptions {
  /** Spaces, or a string, to indent each level by. Left out, the text is one line. */
  indent?: number | string;
}

/** A result as JSON text, which `parseResult` reads back. */
export function toJSON(result: Result, { indent }: JsonOptions = {}): string {
  try {
    return JSON.stringify(result, null, indent);
  } catch (cause) {
    if (cause instanceof TypeError) throw cause;
    // Engines disagree on the class of this error: RangeError in V8, InternalError in Firefox.
    throw new RangeError(
      `${result.points.length} points do not fit in one string; write them with save() from sweepbench/node`,
      { cause },
    );
  }
}
