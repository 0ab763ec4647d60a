import { outcomeOf } from '../../analysis/outcome.js';
import type { Comparison, ComparisonRow, Verdict } from '../../analysis/types.js';
import { groupBy } from '../../result/group.js';
import { describeParams, paramsKey } from '../../result/params.js';
import {
  COMPARISON_FIGURES,
  comparisonRemarks,
  comparisonSummary,
  describeSides,
  OUTCOME_TONES,
  spansRuntimes,
  verdictOf,
} from '../text/comparison-text.js';
import { type Column, drawGrid, type Grid } from '../text/grid.js';
import { visibleName } from '../text/phrases.js';
import { joinBlocks, pageWidth, painter, paragraph, type TableOptions, type Tone } from '../text/terminal.js';

const TONES: Partial<Record<Verdict, Tone>> = { failed: 'bad', slower: 'bad', faster: 'good', unresolved: 'caution' };

function comparisonGrid(unordered: ComparisonRow[], withRuntime: boolean): Grid {
  const combinations = groupBy(unordered, ({ params }) => paramsKey(params));
  const rows = combinations.flat();
  const columns: Column[] = [
    ...COMPARISON_FIGURES.map(([header, textOf]) => ({ header, cells: rows.map((row) => ({ text: textOf(row) })) })),
    { header: 'verdict', cells: rows.map((row) => ({ text: verdictOf(row), tone: TONES[row.verdict] })), left: true },
  ];
  const groups = combinations.map((same) => ({
    heading: describeParams(same[0].params),
    labels: same.map((row) => visibleName(row.case) + (withRuntime ? ` in ${row.runtime}` : '')),
  }));
  return { corner: 'case', groups, bands: [{ title: '', columns }] };
}

/** A comparison as text for a terminal, by default at most 100 columns wide, ending in its outcome. */
export function comparisonToTable(comparison: Comparison, options: TableOptions = {}): string {
  const paint = painter(options);
  const width = pageWidth(options);
  const withRuntime = spansRuntimes(comparison.rows);
  const timed = comparison.rows.filter((row) => !row.untouched);
  return joinBlocks([
    comparison.sides ? paragraph(`Comparing ${describeSides(comparison)}`, '', width) : [],
    ...groupBy(timed, ({ benchmark }) => benchmark).flatMap((rows) => [
      paragraph(visibleName(rows[0].benchmark), '', width).map((line) => paint(line, 'strong')),
      ...drawGrid(comparisonGrid(rows, withRuntime), paint, width),
    ]),
    ...comparisonRemarks(comparison).map(({ title, sentences }) => [
      paint(title, 'strong'),
      ...sentences.flatMap((sentence) => paragraph(sentence, '  • ', width)),
    ]),
    paragraph(comparisonSummary(comparison), '', width).map((line) =>
      paint(line, OUTCOME_TONES[outcomeOf(comparison)]),
    ),
  ]);
}
