// A function that loads or builds something once is timed without that, unless first calls are asked for.
import { describeParams } from '../result/params.js';
import type { Point } from '../result/result.js';
import { formatTime } from '../result/units.js';

/** A first call this long, and this many times as long as the rest, did other work than being compiled. */
const LONG_NS = 50e6;
const MANY_TIMES = 1000;

/** A sentence on the slowest first call that the times say nothing of; none where there is no such call. */
export function describeHiddenFirstCalls(points: Point[]): string[] {
  const [slowest, ...others] = points
    .filter(
      ({ mode, wall, firstCallNs = 0 }) => !mode && wall && firstCallNs > Math.max(LONG_NS, MANY_TIMES * wall.median),
    )
    .sort((a, b) => (b.firstCallNs as number) - (a.firstCallNs as number));
  if (!slowest) return [];
  const params = describeParams(slowest.params);
  const name = `${slowest.benchmark}${slowest.case === 'default' ? '' : `/${slowest.case}`}${params && ` (${params})`}`;
  const more = others.length > 0 ? ` So it is with ${others.length} more.` : '';
  return [
    `The first call of ${name} took ${formatTime(slowest.firstCallNs as number)}, over a thousand times as long as the rest.${more} The command's --first-call measures that call.`,
  ];
}
