import { rateOf } from '../../../result/derived.js';
import { unitOf } from '../../../result/metric-units.js';
import type { Point, Work } from '../../../result/result.js';
import { formatBytes, formatRate, formatTime } from '../../../result/units.js';
import { namesIn, own } from '../../text/field-names.js';
import { formatByteRate, formatMeasured, formatMetric } from '../../text/figures.js';
import { visibleName } from '../../text/phrases.js';

/** A quantity that can be plotted. */
export interface Measure {
  label: string;
  /** Null where the point failed or lacks the quantity. */
  of(point: Point): number | null;
  /** The 95% interval, which only wall time and what follows from it have. */
  interval(point: Point): [number, number] | null;
  format(value: number): string;
}

/** An output with more numeric fields than this is a data structure, not a set of results to plot. */
const MOST_OUTPUT_FIELDS = 8;

function measure(label: string, read: (point: Point) => unknown, format: Measure['format']): Measure {
  const of = (point: Point): number | null => {
    const value = point.status === 'ok' ? read(point) : null;
    return typeof value === 'number' && Number.isFinite(value) ? value : null;
  };
  return { label, of, interval: () => null, format };
}

/** Wall time a call. */
export const WALL_TIME: Measure = {
  ...measure('Wall time', ({ wall }) => wall?.estimate, formatTime),
  interval: ({ status, wall }) => (status === 'ok' && wall?.interval) || null,
};

/** A quantity that follows from wall time, and so has its interval. */
function fromTime(
  label: string,
  convert: (ns: number, point: Point) => number | null,
  format: Measure['format'],
): Measure {
  const base = measure(label, (point) => point.wall && convert(point.wall.estimate, point), format);
  const interval = (point: Point): [number, number] | null => {
    const [a, b] = WALL_TIME.interval(point)?.map((ns) => convert(ns, point) ?? Number.NaN) ?? [];
    return Number.isFinite(a) && Number.isFinite(b) ? [Math.min(a, b), Math.max(a, b)] : null;
  };
  return { ...base, interval };
}

function rate(label: string, format: Measure['format'], unit?: keyof Work): Measure {
  const at = (estimate: number, point: Point) =>
    point.wall && rateOf({ ...point, wall: { ...point.wall, estimate } }, unit);
  return fromTime(label, at, format);
}

/** Plotted against size, this is flat where a function is linear, and shows where it leaves a cache. */
function unitCost(label: string, unit: keyof Work): Measure {
  return fromTime(label, (ns, { work }) => (work?.[unit] ? ns / work[unit] : null), formatTime);
}

/** The fields of an output that is a plain record. A digest's fields describe the output and are no part of it. */
function fieldsOf(output: unknown): Record<string, unknown> {
  const isRecord = typeof output === 'object' && output !== null && !Array.isArray(output) && !('$type' in output);
  return isRecord ? (output as Record<string, unknown>) : {};
}

/** The mean over a point's runs, where every one gave a number. */
function meanOf(values: unknown[]): number | null {
  if (values.length === 0 || !values.every((value) => typeof value === 'number')) return null;
  return values.every((value) => value === values[0]) ? values[0] : values.reduce((a, b) => a + b) / values.length;
}

function outputMeasures(points: Point[]): Measure[] {
  const numericFields = points.flatMap(({ outputs }) =>
    Object.entries(fieldsOf(outputs[0])).flatMap(([name, value]) => (typeof value === 'number' ? [name] : [])),
  );
  const names = [...new Set(numericFields)];
  const field = (name: string) => (point: Point) => meanOf(point.outputs.map((output) => own(fieldsOf(output), name)));
  return [
    measure('Output', ({ outputs }) => meanOf(outputs), formatMetric),
    ...(names.length > MOST_OUTPUT_FIELDS ? [] : names).map((name) =>
      measure(`Output ${name}`, field(name), formatMetric),
    ),
  ];
}

/** One for each unit of a metric. Several are left only where they do not convert, and must not share an axis. */
function metricMeasures(points: Point[], name: string): Measure[] {
  return [...new Set(points.map((point) => unitOf(point, name)))].map((unit) =>
    measure(
      unit ? `${visibleName(name)} (${unit})` : visibleName(name),
      (point) => (unitOf(point, name) === unit ? own(point.metrics, name) : null),
      (value) => formatMeasured(value, unit),
    ),
  );
}

/** The quantities that some of these points have: times, rates, memory, metrics and numeric outputs. */
export function measuresOf(points: Point[]): Measure[] {
  return [
    WALL_TIME,
    measure('CPU time', ({ cpu }) => cpu?.estimate, formatTime),
    rate('Ops/s', formatRate),
    rate('Bytes/s', formatByteRate, 'bytes'),
    rate('Items/s', formatRate, 'items'),
    unitCost('Time a byte', 'bytes'),
    unitCost('Time an item', 'items'),
    ...(['p50', 'p99'] as const).map((key) => measure(key, (point) => point.latency?.[key], formatTime)),
    measure('Allocated', ({ memory }) => memory?.allocated, formatBytes),
    measure('Peak memory', ({ memory }) => memory?.peak, formatBytes),
    measure('Retained', ({ memory }) => memory?.retained, formatBytes),
    ...namesIn(points, 'metrics').flatMap((name) => metricMeasures(points, name)),
    ...outputMeasures(points),
  ].filter(({ of }) => points.some((point) => of(point) !== null));
}

/** A point's value, or else why it has none. */
export function describeMeasure({ of, format }: Measure, point: Point): string {
  const value = of(point);
  if (value !== null) return format(value);
  return point.status === 'ok' ? 'not measured' : point.status;
}
