import type { Warning } from '../../result/result.js';
import { formatBytes } from '../../result/units.js';
import { quoteLine } from '../collect/entries/passed-over.js';
import { MOST_METRICS } from '../collect/metrics.js';
import { END_BYTES } from './read-output.js';

/** The warnings that what a command printed calls for. */
export function* outputWarnings({
  complaint,
  partlyRead,
  passedOver,
}: {
  complaint?: string;
  partlyRead: boolean;
  passedOver?: string;
}): Generator<Warning> {
  if (complaint) {
    const message = `The exit status was no failure, but the command printed "${complaint}": only its last part decides the status, unless it starts with "set -e -o pipefail;".`;
    yield { code: 'hidden-failure', message };
  }
  if (partlyRead) {
    const message = `Metrics are the first ${MOST_METRICS} keys in the first and last ${formatBytes(END_BYTES)} of output: for the rest, use -o and collect.`;
    yield { code: 'long-output', message };
  } else if (passedOver) {
    // Without its numbers the line is the same at every point, and the report says it once.
    const line = quoteLine(passedOver.replace(/(?<![\p{L}\d])\d+(?:[.,]\d+)*/gu, 'N'));
    const message = `Lines such as ${line} look like figures, but gave no metric: print "name: value", or use -o and collect --match.`;
    yield { code: 'unread-figures', message };
  }
}
