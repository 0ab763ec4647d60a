// The tables of vitest's `.each`, and the names that are made from their rows.

/** The rows of a table: an array, or a template whose first line names the columns. */
export function rowsOf(table: readonly unknown[], cells: unknown[]): unknown[] {
  if (!('raw' in table)) return [...table];
  const columns = String(table[0])
    .trim()
    .split(/\s*\|\s*/);
  return Array.from({ length: Math.floor(cells.length / columns.length) }, (_, row) =>
    Object.fromEntries(columns.map((column, i) => [column, cells[row * columns.length + i]])),
  );
}

/** Longer values are cut, as a name is no place for a benchmark's input. */
const MOST_CHARACTERS = 40;

function shown(value: unknown): string {
  if (typeof value === 'function') return value.name || 'anonymous';
  if (typeof value !== 'object') return String(value);
  try {
    const text = JSON.stringify(value);
    return text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS - 1)}…` : text;
  } catch {
    return Object.prototype.toString.call(value);
  }
}

/** Fills in `%s` and its kin from a row's items, and `$name` from its first item's properties. */
export function titleOf(template: string, items: unknown[], index: number): string {
  let next = 0;
  return template.replace(/%([sdifjoO#$%])|\$([\w.]*\w)/g, (whole, letter?: string, path?: string) => {
    if (path) {
      const keys = path.split('.');
      const root = /^\d+$/.test(keys[0]) ? items : items[0];
      if (Object(root) !== root) return whole;
      return shown(keys.reduce((owner: unknown, key) => (owner as Record<string, unknown>)?.[key], root));
    }
    if (letter === '%') return '%';
    if (letter === '#' || letter === '$') return String(letter === '#' ? index : index + 1);
    if (next >= items.length) return whole;
    const item = items[next++];
    return letter === 'i' ? String(Math.trunc(Number(item))) : letter === 'j' ? JSON.stringify(item) : shown(item);
  });
}
