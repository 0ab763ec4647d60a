import { printable } from '../../report/text/printable.js';
import { describeParams } from '../../result/params.js';
import { type BenchOptions, type BenchSweep, longestMs } from '../runner/bench-sweep.js';
import { formatDuration } from '../sweep/progress-display.js';

/** Prints what `--dry-run` shows: a line a point, and the longest the run can take. */
export function printPlan(sweep: BenchSweep, options: BenchOptions): void {
  const { runtimes } = options;
  const lines = (sweep.listed ?? sweep.points).map(({ entry, benchmark, case: name, params }) =>
    printable(
      [runtimes.length > 1 && entry.runtime.name, benchmark, name, describeParams(params)].filter(Boolean).join('  '),
    ),
  );
  const count = `${lines.length} point${lines.length === 1 ? '' : 's'}`;
  const bound = `${count}, at most ${formatDuration(longestMs(sweep, options))} of measuring`;
  const isCapped = sweep.points.some(({ settings }) => !settings.runs || settings.mode);
  const assumed = isCapped ? ', if calls and setups are quick: a point makes two calls, however long they take' : '';
  process.stdout.write(`${[...lines, bound + assumed].join('\n')}\n`);
}
