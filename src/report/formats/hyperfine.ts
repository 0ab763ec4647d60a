import type { Result } from '../../result/result.js';
import { namePoints } from '../text/point-names.js';
import { isTimed, type TimedPoint } from '../text/rank.js';

function seconds(ns: number | null | undefined): number | null {
  return typeof ns === 'number' ? ns / 1e9 : null;
}

function entryOf(command: string, { wall, cpu, params }: TimedPoint): object {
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
    exit_codes: wall.samples.map(() => 0),
    parameters: Object.fromEntries(Object.entries(params).map(([name, value]) => [name, String(value)])),
  };
}

/** A result as hyperfine's `--export-json`, in seconds. Points without a time are left out. */
export function toHyperfine(result: Result): string {
  const results = namePoints(result).flatMap(({ name, point }) => (isTimed(point) ? [entryOf(name, point)] : []));
  return `${JSON.stringify({ results }, null, 2)}\n`;
}
