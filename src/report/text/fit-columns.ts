/** Makes a benchmark's table fit the page, so that a point's figures stay on one line. */
import type { Point } from '../../result/result.js';
import { benchmarkGrid, type TableContext } from './benchmark-grid.js';
import { type ColumnChoice, chooseColumns, keyOf } from './columns.js';
import { fitsOnePanel, type Grid } from './grid.js';

/** What a table can best do without comes first. Beside a rate of bytes or items, calls a second go before any. */
const DISPENSABLE = ['peak', 'cpu', 'ops', 'p50', 'samples', 'bar'];

/**
 * The grid of the default columns, less the fewest that let it fit, and the names of those. Where no such choice
 * fits, the figures are all kept, and continue in a panel below.
 */
export function fittedGrid(points: Point[], context: TableContext, width: number): { grid: Grid; leftOut: string[] } {
  const choices = chooseColumns(points);
  const keys = choices.map(keyOf);
  const without = (names: string[]) => choices.filter((choice: ColumnChoice) => !names.includes(keyOf(choice)));
  const sideBySide = new Set(points.map((point) => context.series[point.environment])).size > 1;
  // Runtimes side by side repeat every column, and setting them next to each other is worth more than the bars.
  const first = [...(sideBySide ? ['bar'] : []), ...(points.some(({ work }) => work) ? ['ops'] : [])];
  // Throughput and latency are what calls in flight are measured for.
  const needed = points.some(({ mode }) => mode === 'concurrent') ? ['ops', 'p50'] : [];
  const order = [...new Set([...first, ...DISPENSABLE])].filter((key) => keys.includes(key) && !needed.includes(key));
  for (let count = 0; count <= order.length; count++) {
    const leftOut = order.slice(0, count);
    const grid = benchmarkGrid(points, without(leftOut), context);
    if (fitsOnePanel(grid, width)) return { grid, leftOut };
  }
  return { grid: benchmarkGrid(points, without(sideBySide ? ['bar'] : []), context), leftOut: [] };
}
