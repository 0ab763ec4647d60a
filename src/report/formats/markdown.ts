import { describeScaling } from '../../analysis/findings.js';
import { groupBy } from '../../result/group.js';
import { describeValue, paramsKey } from '../../result/params.js';
import type { Point, Result } from '../../result/result.js';
import type { TableContext } from '../text/benchmark-grid.js';
import { type ColumnChoice, checkColumns, chooseColumns, columnNotes } from '../text/columns.js';
import { namesIn, own } from '../text/field-names.js';
import { ABSENT, marginText, timeText } from '../text/figures.js';
import { escapeMarkdown, type MarkdownColumn, markdownList, markdownTable } from '../text/markdown-syntax.js';
import { resultNotes } from '../text/notes.js';
import { visibleName } from '../text/phrases.js';
import { findProblems, type Problem } from '../text/problems.js';
import { ALLOCATES, describeFunction, summarizeProfiles } from '../text/profile-text.js';
import { formatRank, rankLegend, rankMargin } from '../text/rank.js';
import { rankPoints } from '../text/rank-points.js';
import { describeEnvironments, seriesNames } from '../text/series.js';
import { joinBlocks, type TableOptions } from '../text/terminal.js';

function benchmarkTable(
  unordered: Point[],
  { series, ranks, marksOf }: TableContext,
  names?: readonly string[],
): string[] {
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
  const columnsOf = (choice: ColumnChoice): MarkdownColumn[] => {
    if (choice === 'time') return [column('time', timeText), column('95%', marginText)];
    if (choice === 'ratio') {
      const ratios = { header: 'ratio', cells: points.map(rankCell), numeric: true };
      return [ratios, column('95%', (point) => rankMargin(ranks.get(point)))];
    }
    // Pictures made of characters need a terminal's fixed pitch.
    return typeof choice === 'string' ? [] : [column(choice.name, (point) => choice.text(point) ?? ABSENT)];
  };
  const choices = chooseColumns(points, names);
  const troubleOf = (point: Point) =>
    point.status === 'ok' || choices.includes('time') ? marksOf(point) : point.status;
  return markdownTable([
    ...namesIn(points, 'params').map(paramColumn),
    ...(new Set(points.map(seriesOf)).size > 1 ? [column('runtime', seriesOf, false)] : []),
    column('case', (point) => visibleName(point.case), false),
    ...choices.flatMap(columnsOf),
    column('warnings', troubleOf, false),
  ]);
}

function nestedList(items: Pick<Problem, 'title' | 'details'>[]): string[] {
  return items.flatMap(({ title, details }) => [...markdownList([title]), ...markdownList(details, '  ')]);
}

function profileList(result: Result): string[] {
  const { summaries, rest } = summarizeProfiles(result);
  const items = summaries.map(({ title, lines }) => ({
    title,
    details: lines.map(
      ({ share, amount, place }) =>
        `${describeFunction(place)}: ${share === ALLOCATES ? `${share} ${amount}` : `${amount}, ${share}`}`,
    ),
  }));
  return [...nestedList(items), ...markdownList(rest)];
}

/** A result as GitHub-flavoured Markdown: a table for each benchmark, then findings, failures, warnings and notes. */
export function toMarkdown(result: Result, { columns }: Pick<TableOptions, 'columns'> = {}): string {
  checkColumns(columns, result.points);
  const { failures, warnings, marksOf } = findProblems(result);
  const context = { series: seriesNames(result), ranks: rankPoints(result), marksOf };
  const section = (title: string, lines: string[]) => (lines.length > 0 ? [`### ${title}`, '', ...lines] : []);
  const tables = groupBy(result.points, ({ benchmark }) => benchmark).flatMap((points) => [
    [`## ${escapeMarkdown(visibleName(points[0].benchmark))}`],
    benchmarkTable(points, context, columns),
  ]);
  const measuredWith = describeEnvironments(result).map((line) => `Measured with ${line}.`);
  const notes = [resultNotes(result), rankLegend(context.ranks), columnNotes(result.points, columns), measuredWith];
  return `${joinBlocks([
    ...tables,
    section('Findings', markdownList(describeScaling(result))),
    section('Profiles', profileList(result)),
    section('Failures', nestedList(failures)),
    section('Warnings', nestedList(warnings)),
    section('Notes', markdownList(notes.flat())),
  ])}\n`;
}
