import { join } from 'node:path';
import { NO_HELP } from '../program.js';
import type { Edge } from '../scan.js';
import { commonjsFacades, type NodeCommand } from './commonjs-names.js';
import { savePlan } from './loader-plan.js';
import { writeForRun } from './run-file.js';
import type { Survey } from './survey.js';
import { typeFacades } from './type-names.js';

/** Writes the facades that Node or Deno need, and returns the path of each with the import that is to get it. */
export async function writeFacades({ graph, runtime, substitutes, cache, signal }: Survey): Promise<[Edge, string][]> {
  const node: NodeCommand = () => {
    const logPath = join(cache.folder, 'probe.log');
    const { loaderUrl } = savePlan({ ...NO_HELP, substitutes, hooks: true, cache, logPath });
    return [runtime.name === 'node' ? runtime.path : process.execPath, '--import', loaderUrl];
  };
  const facades = [...typeFacades(graph), ...(await commonjsFacades(graph, node, signal))];
  return facades.map(([edge, code]) => [edge, writeForRun(cache, code, 'mjs')]);
}
