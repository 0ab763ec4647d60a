import { dirname, resolve } from 'node:path';
import { type Help, NO_HELP } from '../program.js';
import { readableTsconfigOf } from '../tsconfig.js';
import { dependsOnTsconfig, isMisread, writeCopies } from './copies.js';
import type { Survey } from './survey.js';

/** Bun compiles by the tsconfig of the folder that it is started in, wherever the file is, and only if that is in UTF-8. */
function hasOtherTsconfig(path: string): boolean {
  const tsconfig = readableTsconfigOf(path);
  return tsconfig !== null && (dirname(tsconfig.path) !== resolve('.') || !!tsconfig.recoded);
}

/** Finds the little that Bun cannot do by itself. */
export async function helpBun(survey: Survey): Promise<Help> {
  const { texts, edges } = survey.graph;
  const misread: string[] = [];
  for (const [path, text] of texts)
    if (isMisread(path, survey.cache) || (hasOtherTsconfig(path) && (await dependsOnTsconfig(path, text))))
      misread.push(path);
  const substituted = edges.filter((edge) => edge.substituted);
  return {
    ...NO_HELP,
    substitutes: Object.fromEntries(substituted.map(({ specifier }) => [specifier, survey.substitutes[specifier]])),
    copies: await writeCopies(misread, survey),
  };
}
