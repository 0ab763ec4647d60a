import { describeScaling } from '../../analysis/findings.js';
import { groupBy } from '../../result/group.js';
import type { Point, Result } from '../../result/result.js';
import { benchmarkGrid, isOneCaseSweep } from '../text/benchmark-grid.js';
import { checkColumns, chooseColumns, columnNotes } from '../text/columns.js';
import { fittedGrid } from '../text/fit-columns.js';
import { drawGrid } from '../text/grid.js';
import { resultNotes } from '../text/notes.js';
import { visibleName } from '../text/phrases.js';
import { findProblems, type Problem } from '../text/problems.js';
import { profileLines } from '../text/profile-lines.js';
import { rankLegend } from '../text/rank.js';
import { rankPoints } from '../text/rank-points.js';
import { describeEnvironments, seriesNames } from '../text/series.js';
import { joinBlocks, pageWidth, painter, paragraph, type TableOptions, type Tone } from '../text/terminal.js';

function titleOf(points: Point[]): string {
  const [{ benchmark, case: name }] = points;
  const named = isOneCaseSweep(points) && name !== 'default' && name !== benchmark;
  return named ? `${visibleName(benchmark)}: ${name}` : visibleName(benchmark);
}

function fitNotes(leftOut: string[], width: number): string[] {
  const names = [...new Set(leftOut)].join(', ');
  return names ? [`Left out to fit a width of ${width}: ${names}. Choose columns with --columns, or ask for all.`] : [];
}

/**
 * A result as text for a terminal, no wider than `width`: a table for each benchmark, then findings, profiles, failures,
 * warnings and notes. Throws a `RangeError` for a column that does not exist.
 */
export function toTable(result: Result, options: TableOptions = {}): string {
  const { columns } = options;
  checkColumns(columns, result.points);
  const [paint, width] = [painter(options), pageWidth(options)];
  const { failures, warnings, marksOf } = findProblems(result);
  const context = { series: seriesNames(result), ranks: rankPoints(result), marksOf };
  const lines = (text: string, tone?: Tone, prefix = '') =>
    paragraph(text, prefix, width).map((line) => paint(line, tone));
  const section = (title: string, body: string[]) => (body.length > 0 ? [paint(title, 'strong'), ...body] : []);
  const bullets = (sentences: string[], prefix = '  • ') => sentences.flatMap((text) => lines(text, undefined, prefix));
  const problemLines = (problems: Problem[], tone: Tone) =>
    problems.flatMap(({ title, details }) => [...lines(title, tone, '  '), ...bullets(details, '    • ')]);

  const tables = groupBy(result.points, ({ benchmark }) => benchmark).map((points) => ({
    title: titleOf(points),
    ...(columns
      ? { grid: benchmarkGrid(points, chooseColumns(points, columns), context), leftOut: [] }
      : fittedGrid(points, context, width)),
  }));
  const leftOut = tables.flatMap((table) => table.leftOut);
  const notes = [resultNotes(result), rankLegend(context.ranks), columnNotes(result.points, columns)].flat();
  return joinBlocks([
    describeEnvironments(result).flatMap((line) => lines(line, 'faint')),
    ...tables.flatMap(({ title, grid }) => [lines(title, 'strong'), ...drawGrid(grid, paint, width)]),
    section('Findings', bullets(describeScaling(result))),
    section('Profiles', profileLines(result, paint, width)),
    section('Failures', problemLines(failures, 'bad')),
    section('Warnings', problemLines(warnings, 'caution')),
    section('Notes', bullets([...notes, ...fitNotes(leftOut, width)])),
  ]);
}
