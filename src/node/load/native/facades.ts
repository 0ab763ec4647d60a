import type { Edge } from '../find/scan.js';
import { commonjsFacades } from './commonjs-names.js';
import { writeForRun } from './run-file.js';
import type { Scanned } from './scanned.js';
import { typeFacades } from './type-names.js';

/** Writes the facades that Node or Deno need, and returns the path of each with the import that is to get it. */
export async function writeFacades(scanned: Scanned): Promise<[Edge, string][]> {
  const facades = [...typeFacades(scanned.graph), ...(await commonjsFacades(scanned))];
  return facades.map(([edge, code]) => [edge, writeForRun(scanned.cache, code, 'mjs')]);
}
