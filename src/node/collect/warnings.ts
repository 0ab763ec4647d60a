/** More than a screenful of warnings hides the ones that matter. */
const MOST_SHOWN = 20;

/** Gathers warnings, so that one which holds for thousands of files is said once. */
export class Warnings {
  readonly #pathsByMessage = new Map<string, Set<string>>();

  add(path: string, message: string): void {
    this.#pathsByMessage.set(message, (this.#pathsByMessage.get(message) ?? new Set<string>()).add(path));
  }

  /** One line a message, or with `all` one line a message and file. */
  lines(all: boolean): string[] {
    const entries = [...this.#pathsByMessage];
    if (all) return entries.flatMap(([message, paths]) => [...paths].map((path) => `${path}: ${message}`));
    const lines = entries.slice(0, MOST_SHOWN).map(([message, [first, ...others]]) => {
      const more =
        others.length > 1 ? ` and ${others.length} more files` : others.map((path) => ` and ${path}`).join('');
      return `${first}${more}: ${message}`;
    });
    const hidden = entries.length - lines.length;
    return hidden > 0 ? [...lines, `${hidden} more; --verbose shows them all`] : lines;
  }
}
