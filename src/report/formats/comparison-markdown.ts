import type { Comparison, ComparisonRow } from '../../analysis/types.js';
import { describeParams } from '../../result/params.js';
import {
  COMPARISON_FIGURES,
  comparisonRemarks,
  comparisonSummary,
  spansRuntimes,
  VERDICTS,
} from '../text/comparison-text.js';
import { escapeMarkdown, markdownList, markdownTable } from '../text/markdown-syntax.js';
import { plural, visibleName } from '../text/phrases.js';
import { joinBlocks } from '../text/terminal.js';

/** Two tables of this many rows stay under the 65,536 characters of a GitHub comment. */
const MAX_ROWS = 150;

function tableOf(all: ComparisonRow[], withRuntime: boolean): string[] {
  const rows = all.slice(0, MAX_ROWS);
  const column = (header: string, textOf: (row: ComparisonRow) => string, numeric = false) => {
    return { header, cells: rows.map((row) => escapeMarkdown(textOf(row))), numeric };
  };
  const verdicts = rows.map(({ verdict }) =>
    verdict === 'slower' || verdict === 'failed' ? `**${verdict}**` : verdict,
  );
  const table = markdownTable([
    column('benchmark', (row) => row.benchmark),
    column('case', (row) => visibleName(row.case)),
    column('parameters', (row) => describeParams(row.params)),
    column('runtime', (row) => (withRuntime ? row.runtime : '')),
    ...COMPARISON_FIGURES.map(([header, textOf]) => column(header, textOf, true)),
    { header: 'verdict', cells: verdicts },
  ]);
  const rest = all.length - rows.length;
  return rest > 0 ? [...table, '', `And ${rest} more; the CSV format lists them all.`] : table;
}

/** A comparison as a pull-request comment: the outcome, then what changed, worst first, with the rest folded away. */
export function comparisonToMarkdown(comparison: Comparison): string {
  const withRuntime = spansRuntimes(comparison.rows);
  const rows = comparison.rows.toSorted(
    (a, b) => VERDICTS.indexOf(a.verdict) - VERDICTS.indexOf(b.verdict) || sizeOfChange(b) - sizeOfChange(a),
  );
  const changed = rows.filter(({ verdict }) => verdict !== 'same');
  const same = comparison.rows.filter(({ verdict }) => verdict === 'same');
  const summary = `<summary>${plural(same.length, 'point')} within the threshold</summary>`;
  return `${joinBlocks([
    ['## Benchmark comparison'],
    [comparisonSummary(comparison).replace(/^\w+/, '**$&**')],
    tableOf(changed, withRuntime),
    same.length > 0 ? ['<details>', summary, '', ...tableOf(same, withRuntime), '', '</details>'] : [],
    ...comparisonRemarks(comparison).map(({ title, sentences }) => [`### ${title}`, '', ...markdownList(sentences)]),
  ])}\n`;
}

function sizeOfChange({ ratio }: ComparisonRow): number {
  return ratio ? Math.abs(Math.log(ratio)) : 0;
}
