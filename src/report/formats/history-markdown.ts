import type { History, Step } from '../../analysis/history-types.js';
import { describeCauses } from '../text/cause-text.js';
import {
  describeBlame,
  describeChange,
  describeRange,
  historyRemarks,
  historySummary,
  namerOf,
} from '../text/history-text.js';
import { escapeMarkdown, markdownList, markdownTable } from '../text/markdown-syntax.js';
import { joinBlocks } from '../text/terminal.js';

/** A history as Markdown: its steps, the largest first. */
export function historyToMarkdown(history: History): string {
  const column = (header: string, textOf: (step: Step) => string, numeric = false) => {
    return { header, cells: history.steps.map((step) => escapeMarkdown(textOf(step))), numeric };
  };
  return `${joinBlocks([
    [`## Benchmark history of ${escapeMarkdown(describeRange(history))}`],
    [escapeMarkdown(historySummary(history))],
    markdownTable([
      column('point', namerOf(history.series)),
      column('change', describeChange, true),
      column('commit', (step) => describeBlame(step, history)),
      column('why', (step) => describeCauses(step) ?? ''),
    ]),
    ...historyRemarks(history).map(({ title, sentences }) => [`### ${title}`, '', ...markdownList(sentences)]),
  ])}\n`;
}
