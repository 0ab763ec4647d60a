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
