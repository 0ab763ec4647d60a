/** What a module takes from another. */
export interface Taken {
  /** The names in braces, as the other module exports them. */
  names: string[];
  /** The name that it gives to the default export. */
  defaultAs?: string;
  /** Whether it takes the namespace as a whole. */
  whole: boolean;
}

const STATEMENT =
  /\b(?:import|export)\s*([\w$]+\s*,?)?\s*(?:\{([^{}]*)\}|(\*)(?:\s*as\s+[\w$]+)?)?\s*from\s*['"]([^'"\n]+)['"]/g;

/** The names in the braces of an import or export, but for those that are marked as types. */
export function namesInBraces(list: string): string[] {
  const entries = list.replace(/\/\/.*|\/\*[\s\S]*?\*\//g, '').split(',');
  return entries.flatMap((entry) => /^\s*(?!type\s+(?!as\b))([\w$]+)/.exec(entry)?.[1] ?? []);
}

/** A module that gathers hundreds of others is asked about each, so a text is read once. */
const takenByText = new Map<string, Map<string, Taken>>();

function takenIn(text: string): Map<string, Taken> {
  const bySpecifier = new Map<string, Taken>();
  for (const [, first, list, star, from] of text.matchAll(STATEMENT)) {
    const name = first?.replace(/[\s,]/g, '');
    if (name === 'type') continue;
    const taken = bySpecifier.get(from) ?? { names: [], whole: false };
    taken.defaultAs ??= name;
    taken.names.push(...namesInBraces(list ?? ''));
    taken.whole ||= star !== undefined;
    bySpecifier.set(from, taken);
  }
  return bySpecifier;
}

/** What a module's static imports take from a specifier. It reads the text, and may be misled by a comment. */
export function takenFrom(text: string, specifier: string): Taken {
  const known = takenByText.get(text) ?? takenIn(text);
  takenByText.set(text, known);
  return known.get(specifier) ?? { names: [], whole: false };
}
