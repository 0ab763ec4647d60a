import { jsonLines } from '../../result/json-lines.js';
import type { Result } from '../../result/result.js';
import type { TableOptions } from '../text/terminal.js';
import { toBenchmarkingH } from './benchmarking-h.js';
import { toCSV } from './csv.js';
import { toGitHubAction } from './github-action.js';
import { toGoogleBenchmark } from './google-benchmark.js';
import { toHyperfine } from './hyperfine.js';
import { toMarkdown } from './markdown.js';
import { toTable } from './table.js';

/** The text formats, by their names on the command line. Each gives a whole file, its last line ended. */
export const TEXT_FORMATS = {
  table: (result, options) => `${toTable(result, options)}\n`,
  json: (result) => [...jsonLines(result)].join(''),
  csv: toCSV,
  markdown: toMarkdown,
  'google-benchmark': toGoogleBenchmark,
  hyperfine: toHyperfine,
  'github-action': toGitHubAction,
  'benchmarking-h': toBenchmarkingH,
} satisfies Record<string, (result: Result, options: TableOptions) => string>;

/** The name of a text format. */
export type TextFormatName = keyof typeof TEXT_FORMATS;
