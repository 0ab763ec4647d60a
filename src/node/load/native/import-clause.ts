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

/** What a module's static imports take from a specifier. It reads the text, and may be misled by a comment. */
export function takenFrom(text: string, specifier: string): Taken {
  const taken: Taken = { names: [], whole: false };
  for (const [, first, list, star, from] of text.matchAll(STATEMENT)) {
    const name = first?.replace(/[\s,]/g, '');
    if (from !== specifier || name === 'type') continue;
    taken.defaultAs ??= name;
    taken.names.push(...namesInBraces(list ?? ''));
    taken.whole ||= star !== undefined;
  }
  return taken;
}
