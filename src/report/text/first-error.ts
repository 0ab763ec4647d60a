const ERROR = /(?<![\w/.-])error(?![\w/.-])|\bERR(!|_)|\bfatal\b|\wError\b/i;

/** Which line of a program's output first tells of an error, or -1. */
export function firstErrorIn(lines: string[]): number {
  return lines.findIndex((line) => ERROR.test(line));
}
