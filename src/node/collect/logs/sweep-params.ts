import { basename, dirname } from 'node:path';
import { type RunRecord, readRunIndex } from '../../files/run-index.js';
import { type Row, typedCell } from '../values/cell.js';
import type { Warnings } from '../warnings.js';
import { reading } from './reading.js';

/**
 * The parameters of the run that wrote each file, by path, for the files that `exec` made. Where the runs come from
 * several patterns, `case` comes first and tells them apart.
 */
export function sweepParams(files: readonly string[], warnings: Warnings): Map<string, Row> {
  const indexes = new Map<string, Map<string, RunRecord>>();
  const runs = new Map<string, RunRecord>();
  for (const path of files) {
    // Standard error belongs to the same run as the standard output beside it.
    const name = basename(path).replace(/^err_/, 'out_');
    if (!name.startsWith('out_')) continue;
    const folder = dirname(path);
    const index = indexes.get(folder) ?? reading(folder, () => readRunIndex(folder));
    indexes.set(folder, index);
    const run = index.get(name);
    if (run) runs.set(path, run);
    if (run && run.status !== 'ok') {
      warnings.add(path, `the run ${run.status === 'timeout' ? 'timed out' : 'failed'}; its row may be incomplete`);
    } else if (!run && index.size > 0) {
      warnings.add(path, 'the run has not finished, so its parameters are missing; exec --resume completes a sweep');
    }
  }
  const severalCases = new Set([...runs.values()].map((run) => run.case)).size > 1;
  return new Map([...runs].map(([path, run]) => [path, paramsRow(run, severalCases)]));
}

function paramsRow(run: RunRecord, withCase: boolean): Row {
  const row: Row = new Map();
  if (withCase) row.set(Object.hasOwn(run.params, 'case') ? 'case.pattern' : 'case', typedCell(run.case));
  for (const [name, value] of Object.entries(run.params)) row.set(name, typedCell(value));
  return row;
}
