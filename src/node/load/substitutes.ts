import { fileURLToPath } from 'node:url';

/** A module of ours that takes the place of a package. */
export interface Substitute {
  /** An ES module, beside the command's own file. */
  path: string;
  /** Whether it is used even where the project has installed the package. */
  always: boolean;
}

/** Substitutes by bare specifier. Every way of loading, in every runtime, obeys the table that it is given. */
export type Substitutes = Record<string, Substitute>;

const own = (entry: string): Substitute => ({ path: fileURLToPath(new URL(entry, import.meta.url)), always: false });

/** The entries of this package, for a bench file whose project has not installed it. */
export const OWN_ENTRIES: Substitutes = {
  sweepbench: own('./index.js'),
  'sweepbench/node': own('./node.js'),
  'sweepbench/html': own('./html.js'),
};

/** The path that takes a specifier's place, given whether the project can resolve that by itself. */
export function substituteFor(substitutes: Substitutes, specifier: string, resolves: boolean): string | undefined {
  const substitute = Object.hasOwn(substitutes, specifier) ? substitutes[specifier] : undefined;
  return substitute && (substitute.always || !resolves) ? substitute.path : undefined;
}
