import { describeScaling } from '../../analysis/findings.js';
import { groupBy } from '../../result/group.js';
import { describeValue, paramsKey } from '../../result/params.js';
import type { Point, Result } from '../../result/result.js';
import { ABSENT, figuresOf, marginText, timeText } from '../text/figures.js';
import { namesIn, own } from '../text/keys.js';
import { escapeMarkdown, type MarkdownColumn, markdownList, markdownTable } from '../text/markdown-syntax.js';
import { resultNotes } from '../text/notes.js';
import { visibleName } from '../text/phrases.js';
import { findProblems, type Problem } from '../text/problems.js';
import { formatRank, rankLegend } from '../text/rank.js';
import { rankPoints } from '../text/rank-points.js';
import { describeEnvironments, seriesNames } from '../text/series.js';
import type { TableContext } from '../text/table-grid.js';
import { joinBlocks } from '../text/terminal.js';

function benchmarkTable(unordered: Point[], { series, ranks, marksOf }: TableContext): string[] {
  const seriesOf = (point: Point) => series[point.environment];
  const points = groupBy(unordered, ({ params }) => paramsKey(params)).flatMap((same) =>
    groupBy(same, seriesOf).flat(),
  );
  const column = (header: string, textOf: (point: Point) => string, numeric = true): MarkdownColumn => {
    return { header: escapeMarkdown(header), cells: points.map((point) => escapeMarkdown(textOf(point))), numeric };
  };
  const paramColumn = (name: string) => {
    const textOf = ({ params }: Point) => (Object.hasOwn(params, name) ? describeValue(params[name]) : '');
    const numeric = points.every(({ params }) => typeof own(params, name) !== 'string');
    return column(name, textOf, numeric);
  };
  const rankCell = (point: Point) => {
    const rank = ranks.get(point);
    return !rank ? '' : rank.standing === 'fastest' ? `**${formatRank(rank)}**` : formatRank(rank);
  };
  return markdownTable([
    ...namesIn(points, 'params').map(paramColumn),
    ...(new Set(points.map(seriesOf)).size > 1 ? [column('runtime', seriesOf, false)] : []),
    column('case', (point) => visibleName(point.case), false),
    column('time', timeText),
    column('95%', marginText),
    { header: 'ratio', cells: points.map(rankCell), numeric: true },
    ...figuresOf(points).map(({ name, text }) => column(name, (point) => text(point) ?? ABSENT)),
    column('warnings', marksOf, false),
  ]);
}

function problemList(problems: Problem[]): string[] {
  return problems.flatMap(({ title, details }) => [...markdownList([title]), ...markdownList(details, '  ')]);
}

/** A result as GitHub-flavoured Markdown: a table for each benchmark, then findings, failures, warnings and notes. */
export function toMarkdown(result: Result): string {
  const { failures, warnings, marksOf } = findProblems(result);
  const context = { series: seriesNames(result), ranks: rankPoints(result), marksOf };
  const section = (title: string, lines: string[]) => (lines.length > 0 ? [`### ${title}`, '', ...lines] : []);
  const tables = groupBy(result.points, ({ benchmark }) => benchmark).flatMap((points) => [
    [`## ${escapeMarkdown(visibleName(points[0].benchmark))}`],
    benchmarkTable(points, context),
  ]);
  const measuredWith = describeEnvironments(result).map((line) => `Measured with ${line}.`);
  return `${joinBlocks([
    ...tables,
    section('Findings', markdownList(describeScaling(result))),
    section('Failures', problemList(failures)),
    section('Warnings', problemList(warnings)),
    section('Notes', markdownList([...resultNotes(result), ...rankLegend(context.ranks), ...measuredWith])),
  ])}\n`;
}
