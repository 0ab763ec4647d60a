/** A number to three significant digits, keeping trailing zeros so that columns line up. */
function significant(value: number): string {
  return Math.abs(value) >= 99.95 ? value.toFixed(0) : value.toPrecision(3);
}

function scaled(value: number, units: readonly string[]): string {
  let unit = 0;
  let rest = value;
  for (; Math.abs(rest) >= 999.5 && unit < units.length - 1; unit++) rest /= 1000;
  return `${significant(rest)} ${units[unit]}`;
}

/** Nanoseconds in a readable unit: `1.23 ms`. */
export function formatTime(ns: number): string {
  return scaled(ns, ['ns', 'µs', 'ms', 's']);
}

/** Bytes in a readable decimal unit: `80.2 kB`. */
export function formatBytes(bytes: number): string {
  return Math.abs(bytes) < 999.5 ? `${Math.round(bytes)} B` : scaled(bytes, ['B', 'kB', 'MB', 'GB', 'TB']);
}

/** A count a second, without its unit: `1.23 M`. */
export function formatRate(perSecond: number): string {
  return scaled(perSecond, ['', 'k', 'M', 'G', 'T']).trimEnd();
}

/** A fraction as a percentage: `0.012` is `1.2%`. */
export function formatPercent(fraction: number): string {
  return `${(fraction * 100).toFixed(Math.abs(fraction) < 0.0995 ? 1 : 0)}%`;
}
