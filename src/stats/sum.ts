/** The total of a few numbers, such as time budgets. Samples are summed in the core. */
export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
