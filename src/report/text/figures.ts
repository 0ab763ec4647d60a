/** The figures of a point as people read them, shared by the terminal table and Markdown. */
import type { Point } from '../../result/result.js';
import { formatBytes, formatPercent, formatTime } from '../../result/units.js';
import { namesIn, own } from './keys.js';

/** A quantity other than wall time. `text` is null where a point lacks it. */
export interface Figure {
  name: string;
  text(point: Point): string | null;
}

/** Stands in for a figure that was not measured. */
export const ABSENT = '–';

/** A point's time, or the way it failed. */
export function timeText({ status, wall }: Point): string {
  if (status !== 'ok') return status;
  return wall ? formatTime(wall.estimate) : ABSENT;
}

/** The longer arm of the 95% interval, relative to the estimate: `±0.8%`. Empty where there is no interval. */
export function marginText({ status, wall }: Point): string {
  if (status !== 'ok' || !wall?.interval || wall.estimate <= 0) return '';
  const margin = Math.max(wall.estimate - wall.interval[0], wall.interval[1] - wall.estimate) / wall.estimate;
  return margin >= 10 ? '±>999%' : `±${formatPercent(margin)}`;
}

/** A number of unknown unit: whole numbers in full, others to about four digits. */
export function formatMetric(value: number): string {
  if (Number.isSafeInteger(value)) return String(value);
  const size = Math.abs(value);
  if (size < 1e-3 || size >= 1e15) return value.toExponential(2);
  return size >= 1000 ? value.toFixed(0) : String(Number(value.toPrecision(4)));
}

function figure(name: string, read: (point: Point) => number | null | undefined, format: typeof formatTime): Figure {
  return {
    name,
    text(point) {
      const value = point.status === 'ok' ? read(point) : null;
      return typeof value === 'number' ? format(value) : null;
    },
  };
}

/** The figures that some of these points have. Retained memory is nearly always zero, and is shown only where not. */
export function figuresOf(points: Point[]): Figure[] {
  const retains = points.some(({ memory }) => (memory?.retained ?? 0) >= 0.5);
  return [
    figure('CPU', ({ cpu }) => cpu?.estimate, formatTime),
    figure('allocated', ({ memory }) => memory?.allocated, formatBytes),
    figure('peak', ({ memory }) => memory?.peak, formatBytes),
    ...(retains ? [figure('retained', ({ memory }) => memory?.retained, formatBytes)] : []),
    ...namesIn(points, 'metrics').map((name) => figure(name, ({ metrics }) => own(metrics, name), formatMetric)),
  ].filter(({ text }) => points.some((point) => text(point) !== null));
}
