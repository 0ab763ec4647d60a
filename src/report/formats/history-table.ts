import type { History, Series } from '../../analysis/history-types.js';
import { formatTime } from '../../result/units.js';
import { trend } from '../text/block-charts.js';
import { describeCauses } from '../text/cause-text.js';
import {
  describeBlame,
  describeChange,
  describeRange,
  historyRemarks,
  historySummary,
  levelsByCommit,
  namerOf,
  seriesInOrder,
} from '../text/history-text.js';
import { joinBlocks, pageWidth, painter, paragraph, type TableOptions } from '../text/terminal.js';

/** The room beside a trend, for its first and last time. */
const TIMES_WIDTH = 24;

function trendLine(series: Series, history: History, width: number): string[] {
  const timesNs = levelsByCommit(series, history).map((level) => level?.timeNs);
  const [first, last] = [0, -1].map((end) => series.levels.at(end)?.timeNs);
  return first && last ? [`  ${formatTime(first)} ${trend(timesNs, width - TIMES_WIDTH)} ${formatTime(last)}`] : [];
}

/** A history as text for a terminal: each point's trend and its steps, the largest first. */
export function historyToTable(history: History, options: TableOptions = {}): string {
  const paint = painter(options);
  const width = pageWidth(options);
  const nameOf = namerOf(history.series);
  // A bisection knows too few commits of a point that is no slower.
  const shown = seriesInOrder(history).filter(({ series, steps }) =>
    history.method === 'bisect' ? steps.length > 0 : series.levels.length > 0,
  );
  return joinBlocks([
    [describeRange(history)],
    ...shown.map(({ series, steps }) => [
      ...paragraph(nameOf(series), '', width).map((line) => paint(line, 'strong')),
      ...trendLine(series, history, width),
      ...steps.flatMap((step) => {
        const lines = paragraph(describeBlame(step, history), `  ${describeChange(step)}  `, width);
        const causes = describeCauses(step);
        return [
          ...lines.map((line) => paint(line, step.ratio > 1 ? 'bad' : 'good')),
          ...(causes ? paragraph(causes, '    ', width) : []),
        ];
      }),
    ]),
    ...historyRemarks(history).map(({ title, sentences }) => [
      paint(title, 'strong'),
      ...sentences.flatMap((sentence) => paragraph(sentence, '  • ', width)),
    ]),
    paragraph(historySummary(history), '', width),
  ]);
}
