import type { Result } from '../../result/result.js';
import { namePoints } from '../text/point-names.js';
import { isTimed, type TimedPoint } from '../text/rank.js';

function seconds(ns: number | null | undefined): number | null {
  return typeof ns === 'number' ? ns / 1e9 : null;
}

/** A command as it ran. A result that does not record that has the pattern, where at least `{name}` can be filled in. */
function commandOf({ command, case: pattern, params }: TimedPoint): string {
  const fill = (whole: string, name: string) => (Object.hasOwn(params, name) ? String(params[name]) : whole);
  return command ?? pattern.replace(/(?<![$\\])\{([^{}]+)\}/g, fill);
}

function entryOf(command: string, { wall, cpu, memory, params }: TimedPoint): object {
  const peak = memory?.peak ?? null;
  return {
    command,
    mean: seconds(wall.estimate),
    stddev: seconds(wall.sd),
    median: seconds(wall.median),
    user: seconds(cpu?.user),
    system: seconds(cpu?.system),
    min: seconds(wall.min),
    max: seconds(wall.max),
    times: wall.samples.map(seconds),
    ...(peak !== null && { memory_usage_byte: wall.samples.map(() => Math.round(peak)) }),
    exit_codes: wall.samples.map(() => 0),
    parameters: Object.fromEntries(Object.entries(params).map(([name, value]) => [name, String(value)])),
  };
}

/** A result as hyperfine's `--export-json`, in seconds. Points without a time are left out. */
export function toHyperfine(result: Result): string {
  const results = namePoints(result).flatMap(({ name, point }) => {
    if (!isTimed(point)) return [];
    return entryOf(result.environments[point.environment].runtime === 'shell' ? commandOf(point) : name, point);
  });
  return `${JSON.stringify({ results }, null, 2)}\n`;
}
