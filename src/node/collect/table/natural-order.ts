/** A fixed locale, so that the order is the same on every machine. */
const collator = new Intl.Collator('en', { numeric: true });

/** Orders text with the digits in it read as numbers: `out_2` before `out_10`. */
export function compareNaturally(a: string, b: string): number {
  return collator.compare(a, b) || Number(a > b) - Number(a < b);
}
