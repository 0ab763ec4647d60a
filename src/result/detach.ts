/** The start of a text, as a copy: an engine's slice of a longer text would keep all of that alive. */
export function detached(text: string, mostCharacters = text.length): string {
  return text.slice(0, mostCharacters).split('').join('');
}
