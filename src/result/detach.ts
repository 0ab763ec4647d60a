/** Engines copy a shorter part of a string. */
const SHORTEST_SLICE = 13;

/** The start of a text, as a copy: an engine's slice of a longer text would keep all of that alive. */
export function detached(text: string, mostCharacters?: number): string {
  const start = text.slice(0, mostCharacters);
  return start.length < SHORTEST_SLICE ? start : JSON.parse(JSON.stringify(start));
}
