// `--threshold`: one for all points, and others for some.
import { InvalidArgumentError } from 'commander';
import type { CompareOptions } from '../../analysis/compare.js';
import { printable } from '../../report/text/printable.js';
import type { Point } from '../../result/result.js';
import { matchesParams } from '../workers/inside/filter.js';
import { fraction } from './options.js';

const USUAL_THRESHOLD = 0.05;

/** One value of the flag. Without a text it holds for every point. */
export type ThresholdFlag = { text?: undefined; value: number } | { text: string; value: number | 'off' };

type Named = Pick<Point, 'benchmark' | 'case' | 'params'>;

/** Reads `5%`, `TEXT=20%` or `TEXT=off`. The text may have an `=` of its own, as `n=10` does. */
function thresholdFlag(given: string): ThresholdFlag {
  const [, text, value] = /^(.*)=([^=]*)$/s.exec(given) ?? [];
  if (text === undefined) return { value: fraction(given) };
  if (text === '') throw new InvalidArgumentError('Write the points before the =, as in parse=20%.');
  return { text, value: value === 'off' ? value : fraction(value) };
}

/** The flag's parser. A value replaces an earlier one for the same points. */
export function addThreshold(given: string, earlier: ThresholdFlag[] = []): ThresholdFlag[] {
  const flag = thresholdFlag(given);
  return [...earlier.filter(({ text }) => text !== flag.text), flag];
}

function matches(text: string, point: Named): boolean {
  return point.benchmark.includes(text) || point.case.includes(text) || matchesParams(text, point.params);
}

/** The options of `compare` that the flags stand for. Of two that match a point, the later counts. */
export function thresholdsOf(flags: ThresholdFlag[] = []): Required<Pick<CompareOptions, 'threshold' | 'thresholdOf'>> {
  return {
    threshold: flags.flatMap((flag) => (flag.text === undefined ? [flag.value] : [])).at(-1) ?? USUAL_THRESHOLD,
    thresholdOf: (point) => flags.findLast(({ text }) => text !== undefined && matches(text, point))?.value,
  };
}

/** Warns of a text that matches none of the points. It is misspelt, or they were left out of this run. */
export function checkThresholds(flags: ThresholdFlag[] | undefined, points: Named[]): void {
  const idle = flags?.find(({ text }) => text !== undefined && !points.some((point) => matches(text, point)));
  if (idle) process.stderr.write(`Warning: --threshold ${printable(idle.text ?? '')}=... matches no point.\n`);
}
