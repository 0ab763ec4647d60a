import type { Warning } from '../../result/result.js';
import { formatBytes } from '../../result/units.js';
import { END_BYTES, MOST_METRICS } from './read-output.js';

/** The warnings that what a command printed calls for. */
export function* outputWarnings({
  complaint,
  partlyRead,
}: {
  complaint?: string;
  partlyRead: boolean;
}): Generator<Warning> {
  if (complaint) {
    const message = `The exit status was 0, but the command printed "${complaint}": only its last part decides the status, unless it starts with "set -e -o pipefail;".`;
    yield { code: 'hidden-failure', message };
  }
  if (partlyRead) {
    const message = `Metrics are the first ${MOST_METRICS} keys in the first and last ${formatBytes(END_BYTES)} of output: for the rest, use -o and collect.`;
    yield { code: 'long-output', message };
  }
}
