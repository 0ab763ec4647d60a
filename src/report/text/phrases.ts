/** A count with its noun: `1 point`, `3 points`. */
export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** The first few items, and how many follow: `a, b and 7 more`. */
export function abridge(items: string[], most: number, separator = ', '): string {
  const shown = items.slice(0, most).join(separator);
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}

/** A name as it is, or `""` for the empty one, which would otherwise leave a hole. */
export function visibleName(name: string): string {
  return name.trim() === '' ? JSON.stringify(name) : name;
}

/** A commit's hash as git abbreviates it. */
export function shortHash(hash: string): string {
  return hash.slice(0, 7);
}
