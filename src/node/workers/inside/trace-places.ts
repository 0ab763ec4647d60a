import type { StepAnswer, TraceStep } from '../profile-steps.js';

/**
 * Finds the source's line for places in what Deno has translated. It shows its source maps to nobody, not even to a
 * debugger, but applies them to stacks: so an error is made at each place.
 */
export async function tracePlaces({ places }: TraceStep): Promise<StepAnswer> {
  const { runInThisContext } = await import('node:vm');
  const value = places.map(({ url, lineNumber, columnNumber }) => {
    const options = { filename: url, lineOffset: lineNumber, columnOffset: columnNumber };
    const [, line, column] = /:(\d+):(\d+)\)?$/m.exec(runInThisContext('new Error().stack', options)) ?? [];
    return line ? { line: Number(line), column: Number(column) } : null;
  });
  return { value };
}
