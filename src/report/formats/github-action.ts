import type { Environment, Result } from '../../result/result.js';
import { chooseColumns } from '../text/columns.js';
import { plural } from '../text/phrases.js';
import { namePoints } from '../text/point-names.js';
import { isTimed, type TimedPoint } from '../text/rank.js';
import { describeRuntime } from '../text/series.js';

const EXTRA_COLUMNS = ['ops', 'bytes', 'items', 'p99', 'cpu', 'allocated', 'peak', 'retained', 'metrics'];

function entryOf(name: string, point: TimedPoint, environment: Environment): object {
  const { estimate, interval } = point.wall;
  const margin = interval && Math.max(estimate - interval[0], interval[1] - estimate);
  const extra = [
    `${plural(point.calls, 'call')} in ${describeRuntime(environment)}`,
    ...chooseColumns([point], EXTRA_COLUMNS).flatMap((figure) =>
      typeof figure === 'string' || figure.text(point) === null ? [] : `${figure.name}: ${figure.text(point)}`,
    ),
    ...point.warnings.map(({ code }) => `warning: ${code}`),
  ];
  return {
    name,
    value: estimate,
    // Always nanoseconds: the action compares values across commits without looking at their units.
    unit: 'ns',
    ...(margin !== null && { range: `± ${Number(margin.toPrecision(3))}` }),
    extra: extra.join('\n'),
  };
}

/** A result for github-action-benchmark's `customSmallerIsBetter` tool. Points without a time are left out. */
export function toGitHubAction(result: Result): string {
  const entries = namePoints(result).flatMap(({ name, point }) =>
    isTimed(point) ? [entryOf(name, point, result.environments[point.environment])] : [],
  );
  return `${JSON.stringify(entries, null, 2)}\n`;
}
