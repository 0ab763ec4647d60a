/** Decides which dimension goes on an axis, which gets the colours, and which split a chart into panels. */
import { groupBy } from '../../../result/group.js';
import { type Dimension, describeLevel } from './dimensions.js';
import type { Row } from './rows.js';

/** The rows of one small chart among several. */
export interface Facet {
  title: string;
  rows: Row[];
}

/** Colours, symbols and dashes tell this many lines apart. */
const MOST_SERIES = 24;

/** A numeric parameter gets the colours only if each value can have its own. */
const MOST_NUMERIC_SERIES = 8;

/** The numeric parameters that vary, the one with the most values first. */
export function numericAxes(dimensions: Dimension[]): Dimension[] {
  return dimensions
    .filter(({ kind, levels }) => kind === 'number' && levels.length > 1)
    .sort((a, b) => b.levels.length - a.levels.length);
}

/** The dimensions that could be compared within a panel, best first. With no `x` they are bars, of any number. */
export function seriesChoices(dimensions: Dimension[], x: Dimension | undefined): Dimension[] {
  const order = ['case', 'runtime', 'category', 'number'];
  const fits = ({ kind, levels }: Dimension) =>
    levels.length <= (kind === 'number' ? MOST_NUMERIC_SERIES : MOST_SERIES);
  return dimensions
    .filter((dimension) => dimension !== x && dimension.levels.length > 1 && (!x || fits(dimension)))
    .sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind));
}

/** Splits rows by every dimension that varies and is not `used` inside the panels. */
export function facetsOf(rows: Row[], dimensions: Dimension[], used: (Dimension | undefined)[]): Facet[] {
  const rest = dimensions.filter((dimension) => dimension.levels.length > 1 && !used.includes(dimension));
  const titleOf = (row: Row) => rest.map((dimension) => describeLevel(dimension, dimension.of(row))).join(' · ');
  return groupBy(rows, titleOf).map((same) => ({ title: titleOf(same[0]), rows: same }));
}
