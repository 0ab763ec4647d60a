import { describeScaling } from '../../analysis/findings.js';
import { groupBy } from '../../result/group.js';
import type { Point, Result } from '../../result/result.js';
import { drawGrid } from '../text/grid.js';
import { resultNotes } from '../text/notes.js';
import { visibleName } from '../text/phrases.js';
import { findProblems, type Problem } from '../text/problems.js';
import { rankLegend } from '../text/rank.js';
import { rankPoints } from '../text/rank-points.js';
import { describeEnvironments, seriesNames } from '../text/series.js';
import { benchmarkGrid, isOneCaseSweep } from '../text/table-grid.js';
import { joinBlocks, type Paint, painter, paragraph, type TableOptions, type Tone } from '../text/terminal.js';

function titleOf(points: Point[]): string {
  const [{ benchmark, case: name }] = points;
  const named = isOneCaseSweep(points) && name !== 'default' && name !== benchmark;
  return named ? `${visibleName(benchmark)}: ${name}` : visibleName(benchmark);
}

function problemLines(problems: Problem[], tone: Tone, paint: Paint): string[] {
  return problems.flatMap(({ title, details }) => [
    ...paragraph(title, '  ').map((line) => paint(line, tone)),
    ...details.flatMap((detail) => paragraph(detail, '    • ')),
  ]);
}

/**
 * A result as text for a terminal, at most 100 columns wide: a table for each benchmark, then findings, failures,
 * warnings and notes.
 */
export function toTable(result: Result, options: TableOptions = {}): string {
  const paint = painter(options);
  const { failures, warnings, marksOf } = findProblems(result);
  const context = { series: seriesNames(result), ranks: rankPoints(result), marksOf };
  const section = (title: string, lines: string[]) => (lines.length > 0 ? [paint(title, 'strong'), ...lines] : []);
  const bullets = (sentences: string[]) => sentences.flatMap((sentence) => paragraph(sentence, '  • '));
  const tables = groupBy(result.points, ({ benchmark }) => benchmark).flatMap((points) => [
    paragraph(titleOf(points)).map((line) => paint(line, 'strong')),
    ...drawGrid(benchmarkGrid(points, context), paint),
  ]);
  return joinBlocks([
    describeEnvironments(result)
      .flatMap((line) => paragraph(line))
      .map((line) => paint(line, 'faint')),
    ...tables,
    section('Findings', bullets(describeScaling(result))),
    section('Failures', problemLines(failures, 'bad', paint)),
    section('Warnings', problemLines(warnings, 'caution', paint)),
    section('Notes', bullets([...resultNotes(result), ...rankLegend(context.ranks)])),
  ]);
}
