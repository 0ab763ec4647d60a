import type { History } from '../../analysis/history-types.js';
import { historyToCSV } from '../../report/formats/history-csv.js';
import { historyToMarkdown } from '../../report/formats/history-markdown.js';
import { historyToTable } from '../../report/formats/history-table.js';
import type { TableOptions } from '../../report/text/terminal.js';

const RENDERERS: Record<string, (history: History, options: TableOptions) => string | Promise<string>> = {
  table: (history, options) => `${historyToTable(history, options)}\n`,
  json: (history) => `${JSON.stringify(history, null, 2)}\n`,
  csv: historyToCSV,
  markdown: historyToMarkdown,
  html: async (history) => (await import('../../report/html/index.js')).toHTML(history),
};

/** The values of `--format` that a history has. */
export const HISTORY_FORMATS: readonly string[] = Object.keys(RENDERERS);

/** A history as the whole text of a file in one of `HISTORY_FORMATS`. */
export async function renderHistory(history: History, format: string, options: TableOptions = {}): Promise<string> {
  return RENDERERS[format](history, options);
}
