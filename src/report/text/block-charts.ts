/** Charts of one line, drawn with block characters. */

/** Enough to see a rival at a tenth, and little enough to leave the figures room in 80 columns. */
const CHART_WIDTH = 8;

/** A bar that is `share` of the full width long, in eighths of a character. The least time still shows. */
export function bar(share: number): string {
  const eighths = Math.max(1, Math.round(share * CHART_WIDTH * 8));
  return '█'.repeat(eighths >> 3) + (eighths % 8 > 0 ? '▏▎▍▌▋▊▉'[(eighths % 8) - 1] : '');
}

/** A histogram from the least value to the greatest. Empty where there is no spread to draw. */
export function sparkline(values: number[]): string {
  const least = values.reduce((a, b) => Math.min(a, b), Infinity);
  const span = values.reduce((a, b) => Math.max(a, b), -Infinity) - least;
  if (!(span > 0)) return '';
  const counts = new Array<number>(CHART_WIDTH).fill(0);
  for (const value of values) counts[Math.min(CHART_WIDTH - 1, Math.floor(((value - least) / span) * CHART_WIDTH))]++;
  const most = Math.max(...counts);
  return counts.map((count) => ' ▁▂▃▄▅▆▇█'[Math.ceil((count / most) * 8)]).join('');
}

/** A trend spans this factor at least, so that noise does not fill its height. */
const LEAST_TREND_SPAN = 1.5;

/** Times in their order, in at most `width` characters, on a logarithmic scale. A dot is for those that are not known. */
export function trend(timesNs: (number | undefined)[], width: number): string {
  const cells = Math.min(timesNs.length, width);
  const logs = Array.from({ length: cells }, (_, i) => {
    const [start, end] = [i, i + 1].map((cell) => Math.floor((cell * timesNs.length) / cells));
    // The slowest stands for a cell, so that a slowdown of one commit shows.
    return Math.log(Math.max(...timesNs.slice(start, end).map((ns) => ns ?? 0)));
  });
  const known = logs.filter(Number.isFinite);
  const [least, most] = [Math.min(...known), Math.max(...known)];
  const span = Math.max(most - least, Math.log(LEAST_TREND_SPAN));
  const blockOf = (log: number): string => '▁▂▃▄▅▆▇█'[Math.round((7 * (log - least)) / span)];
  return logs.map((log) => (Number.isFinite(log) ? blockOf(log) : '·')).join('');
}
