/** Visits each line of a text with its offset, without holding them all. */
export function forEachLine(text: string, visit: (line: string, offset: number) => void): void {
  for (let start = 0; start < text.length; ) {
    const newline = text.indexOf('\n', start);
    const end = newline < 0 ? text.length : newline;
    visit(text.slice(start, end), start);
    start = end + 1;
  }
}
