import { dirname, resolve } from 'node:path';
import { NO_REPAIRS, type Repairs } from '../program.js';
import { readableTsconfigOf } from '../tsconfig.js';
import { dependsOnTsconfig, isMisread, writeCopies } from './copies.js';
import type { Scanned } from './scanned.js';

/** Bun compiles by the tsconfig of the folder that it is started in, wherever the file is, and only if that is in UTF-8. */
function hasOtherTsconfig(path: string): boolean {
  const tsconfig = readableTsconfigOf(path);
  return tsconfig !== null && (dirname(tsconfig.path) !== resolve('.') || !!tsconfig.recoded);
}

/** Finds the little that Bun cannot do by itself. */
export async function repairsForBun(scanned: Scanned): Promise<Repairs> {
  const { texts, edges } = scanned.graph;
  const misread: string[] = [];
  for (const [path, text] of texts)
    if (isMisread(path, scanned.cache) || (hasOtherTsconfig(path) && (await dependsOnTsconfig(path, text))))
      misread.push(path);
  const substituted = edges.filter((edge) => edge.substituted);
  return {
    ...NO_REPAIRS,
    substitutes: Object.fromEntries(substituted.map(({ specifier }) => [specifier, scanned.substitutes[specifier]])),
    copies: await writeCopies(misread, scanned),
  };
}
