/** Results that a script can print without failing, and that nobody can take for measured: NaN under each name. */
export function blanks(names: string): Record<string, number> {
  return Object.fromEntries(names.split(' ').map((name) => [name, Number.NaN]));
}
