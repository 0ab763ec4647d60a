import type { History } from '../../analysis/history-types.js';
import { formatOfPath } from '../files/render.js';
import { renderHistory } from '../files/render-history.js';
import { writeAtomic } from '../files/write-atomic.js';
import type { OutputFlags } from './options.js';
import { terminalOptions, writeAll } from './output.js';

/** Saves and prints a history. */
export function outputHistory(history: History, flags: OutputFlags): Promise<void> {
  return writeAll(
    flags,
    async (path) => writeAtomic(path, await renderHistory(history, formatOfPath(path))),
    () => renderHistory(history, flags.format, terminalOptions()),
  );
}
