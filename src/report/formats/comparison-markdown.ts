import type { Comparison, ComparisonRow } from '../../analysis/types.js';
import { describeParams } from '../../result/params.js';
import {
  COMPARISON_FIGURES,
  comparisonRemarks,
  comparisonSummary,
  describeSides,
  looksSlower,
  spansRuntimes,
  VERDICTS,
  verdictOf,
} from '../text/comparison-text.js';
import { escapeMarkdown, markdownList, markdownTable } from '../text/markdown-syntax.js';
import { plural, visibleName } from '../text/phrases.js';
import { joinBlocks } from '../text/terminal.js';
import { clip } from '../text/width.js';

/** What GitHub takes for a comment, less some room for a line that a workflow adds. */
const MOST_CHARACTERS = 65_000;

/** A table starts with this many rows, and a list with as many items. They are halved until the whole fits. */
const MOST_ROWS = 160;

/** No cell and no sentence is longer than this. */
const LONGEST_TEXT = 400;

function tableOf(all: ComparisonRow[], withRuntime: boolean, mostRows: number): string[] {
  const rows = all.slice(0, mostRows);
  const isTimed = rows.some((row) => !row.untouched);
  const column = (header: string, textOf: (row: ComparisonRow) => string, numeric = false) => {
    return { header, cells: rows.map((row) => escapeMarkdown(clip(textOf(row), LONGEST_TEXT))), numeric };
  };
  const verdicts = rows.map((row) =>
    row.verdict === 'slower' || row.verdict === 'failed' ? `**${verdictOf(row)}**` : verdictOf(row),
  );
  const table = markdownTable([
    column('benchmark', (row) => row.benchmark),
    column('case', (row) => visibleName(row.case)),
    column('parameters', (row) => describeParams(row.params)),
    column('runtime', (row) => (withRuntime ? row.runtime : '')),
    ...(isTimed ? COMPARISON_FIGURES : []).map(([header, textOf]) => column(header, textOf, true)),
    { header: 'verdict', cells: verdicts },
  ]);
  const rest = all.length - rows.length;
  return rest > 0 ? [...table, '', `And ${rest} more; the CSV format lists them all.`] : table;
}

function markdownOf(comparison: Comparison, mostRows: number): string {
  const withRuntime = spansRuntimes(comparison.rows);
  const rows = comparison.rows.toSorted(
    (a, b) => VERDICTS.indexOf(a.verdict) - VERDICTS.indexOf(b.verdict) || sizeOfChange(b) - sizeOfChange(a),
  );
  const placeOf = (row: ComparisonRow): string => {
    if (row.untouched) return 'that no changed code reaches';
    if (row.allocationExceeded || looksSlower(row, comparison)) return '';
    return row.verdict === 'same' ? 'within the threshold' : row.verdict === 'unresolved' ? 'unresolved' : '';
  };
  const folded = (place: string): string[] => {
    const own = rows.filter((row) => placeOf(row) === place);
    const summary = `<summary>${plural(own.length, 'point')} ${place}</summary>`;
    return own.length > 0 ? ['<details>', summary, '', ...tableOf(own, withRuntime, mostRows), '', '</details>'] : [];
  };
  const sides = describeSides(comparison);
  return `${joinBlocks([
    ['## Benchmark comparison'],
    [escapeMarkdown(comparisonSummary(comparison)).replace(/^\w+/, '**$&**')],
    sides ? [`Comparing ${escapeMarkdown(sides)}.`] : [],
    tableOf(
      rows.filter((row) => !placeOf(row)),
      withRuntime,
      mostRows,
    ),
    ...comparisonRemarks(comparison).map(({ title, sentences }) => [
      `### ${title}`,
      '',
      ...markdownList(sentences.slice(0, mostRows).map((sentence) => clip(sentence, LONGEST_TEXT))),
      ...(sentences.length > mostRows ? ['- and more; the JSON format has it all'] : []),
    ]),
    ...['unresolved', 'within the threshold', 'that no changed code reaches'].map(folded),
  ])}\n`;
}

/** A comparison as a pull-request comment: the outcome, then what changed, worst first, with the rest folded away. */
export function comparisonToMarkdown(comparison: Comparison): string {
  for (let mostRows = MOST_ROWS; ; mostRows >>= 1) {
    const text = markdownOf(comparison, mostRows);
    if (text.length <= MOST_CHARACTERS || mostRows === 1) return text;
  }
}

function sizeOfChange({ ratio }: ComparisonRow): number {
  return ratio ? Math.abs(Math.log(ratio)) : 0;
}
