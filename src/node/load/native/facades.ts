import type { Edge } from '../scan.js';
import { commonjsFacades } from './commonjs-names.js';
import { writeForRun } from './run-file.js';
import type { Survey } from './survey.js';
import { typeFacades } from './type-names.js';

/** Writes the facades that Node or Deno need, and returns the path of each with the import that is to get it. */
export async function writeFacades(survey: Survey): Promise<[Edge, string][]> {
  const facades = [...typeFacades(survey.graph), ...(await commonjsFacades(survey))];
  return facades.map(([edge, code]) => [edge, writeForRun(survey.cache, code, 'mjs')]);
}
