import type { Result } from './result.js';

/**
 * A result as one JSON document with a line for each point, a line at a time. A large result is longer than any
 * string may be, so files are written from these lines; they also keep a committed baseline's diffs short.
 */
export function* jsonLines(result: Result): Generator<string> {
  const { points, ...rest } = result;
  yield '{\n';
  for (const [key, value] of Object.entries(rest)) {
    if (value !== undefined) yield `  ${JSON.stringify(key)}: ${JSON.stringify(value)},\n`;
  }
  yield '  "points": [\n';
  for (const [i, point] of points.entries()) yield `    ${JSON.stringify(point)}${i < points.length - 1 ? ',' : ''}\n`;
  yield '  ]\n}\n';
}
