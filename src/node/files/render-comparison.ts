import type { Comparison } from '../../analysis/types.js';
import { comparisonToCSV } from '../../report/formats/comparison-csv.js';
import { comparisonToMarkdown } from '../../report/formats/comparison-markdown.js';
import { comparisonToTable } from '../../report/formats/comparison-table.js';
import type { TableOptions } from '../../report/text/terminal.js';

const RENDERERS: Record<string, (comparison: Comparison, options: TableOptions) => string | Promise<string>> = {
  table: (comparison, options) => `${comparisonToTable(comparison, options)}\n`,
  json: (comparison) => `${JSON.stringify(comparison, null, 2)}\n`,
  csv: comparisonToCSV,
  markdown: comparisonToMarkdown,
  html: async (comparison) => (await import('../../report/html/index.js')).toHTML(comparison),
};

/** The values of `--format` that a comparison has. */
export const COMPARISON_FORMATS: readonly string[] = Object.keys(RENDERERS);

/** A comparison as the whole text of a file in one of `COMPARISON_FORMATS`. */
export async function renderComparison(
  comparison: Comparison,
  format: string,
  options: TableOptions = {},
): Promise<string> {
  return RENDERERS[format](comparison, options);
}
