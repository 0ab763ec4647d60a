/** The figures of a point as people read them, shared by the terminal table and Markdown. */
import { callPercentile, PERCENTILES, type Percentile, rateOf } from '../../result/derived.js';
import { unitOf } from '../../result/metric-units.js';
import type { Point } from '../../result/result.js';
import { formatBytes, formatPercent, formatRate, formatTime } from '../../result/units.js';
import { namesIn, own } from './field-names.js';

/** A quantity other than wall time. Both functions give null where a point lacks it. */
export interface Figure {
  /** What `--columns` calls it. */
  key: string;
  /** Its heading. */
  name: string;
  value(point: Point): number | null;
  text(point: Point): string | null;
}

/** Stands in for a figure that was not measured. */
export const ABSENT = '–';

/** A point's time, or the way it failed. */
export function timeText({ status, wall }: Point): string {
  if (status !== 'ok') return status;
  return wall ? formatTime(wall.estimate) : ABSENT;
}

/** The longer arm of an interval, relative to the estimate: `±0.8%`. Empty where there is no interval. */
export function formatMargin(estimate: number, interval: [number, number] | null): string {
  if (!interval || estimate <= 0) return '';
  const margin = Math.max(estimate - interval[0], interval[1] - estimate) / estimate;
  return margin >= 10 ? '±>999%' : `±${formatPercent(margin)}`;
}

/** The margin of a point's time. */
export function marginText({ status, wall }: Point): string {
  return status === 'ok' && wall ? formatMargin(wall.estimate, wall.interval) : '';
}

/** Bytes a second: `80.2 MB/s`. */
export function formatByteRate(bytesPerSecond: number): string {
  return `${formatBytes(bytesPerSecond)}/s`;
}

/** A percentile's heading: `p99.9`. */
export function percentileName(key: Percentile): string {
  return key === 'p999' ? 'p99.9' : key;
}

/** A number on no known scale: whole numbers in full, others to about four digits. */
export function formatMetric(value: number): string {
  if (Number.isSafeInteger(value)) return String(value);
  const size = Math.abs(value);
  if (size < 1e-3 || size >= 1e15) return value.toExponential(2);
  return size >= 1000 ? value.toFixed(0) : String(Number(value.toPrecision(4)));
}

/** A metric with its unit, which may be empty: `980 ms`. */
export function formatMeasured(value: number, unit: string): string {
  return `${formatMetric(value)}${/^(?:%|$)/.test(unit) ? '' : ' '}${unit}`;
}

function figure(
  key: string,
  name: string,
  read: (point: Point) => number | null | undefined,
  format: (value: number, point: Point) => string,
): Figure {
  const value = (point: Point) => (point.status === 'ok' ? read(point) : null) ?? null;
  const text = (point: Point) => {
    const number = value(point);
    return number === null ? null : format(number, point);
  };
  return { key, name, value, text };
}

/** The figures that any point may have, in the order of a table. */
export function standardFigures(): Figure[] {
  return [
    figure('ops', 'ops/s', rateOf, formatRate),
    figure('bytes', 'bytes/s', (point) => rateOf(point, 'bytes'), formatByteRate),
    figure('items', 'items/s', (point) => rateOf(point, 'items'), formatRate),
    ...(Object.keys(PERCENTILES) as Percentile[]).map((key) =>
      figure(key, percentileName(key), (point) => callPercentile(point, key), formatTime),
    ),
    figure('first', 'first call', ({ firstCallNs }) => firstCallNs, formatTime),
    figure('calls', 'calls', ({ calls }) => calls, String),
    figure('cpu', 'CPU', ({ cpu }) => cpu?.estimate, formatTime),
    ...(['allocated', 'peak', 'retained'] as const).map((key) =>
      figure(key, key, ({ memory }) => memory?.[key], formatBytes),
    ),
  ];
}

/** A figure for each metric that some of these points have. */
export function metricFigures(points: Point[]): Figure[] {
  return namesIn(points, 'metrics').map((name) =>
    figure(
      'metrics',
      name,
      ({ metrics }) => own(metrics, name),
      (value, point) => formatMeasured(value, unitOf(point, name)),
    ),
  );
}
