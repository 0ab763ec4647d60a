import type { Report } from '../report.js';
import { comparisonView } from './comparison-view.js';
import { type Child, fill, h } from './element.js';
import { historyView } from './history-view.js';
import { Resizer } from './resizing.js';
import { resultView } from './result-view.js';

function viewOf(report: Report, resizer: Resizer, themed: HTMLElement): Child {
  const { subject } = report;
  if ('series' in subject) return historyView(report, subject, resizer, themed);
  return 'rows' in subject
    ? comparisonView(report, subject, resizer, themed)
    : resultView(report, subject, resizer, themed);
}

/** Fills `root` with a report. `themed` is the element, `root` or one around it, that has the class `sweepbench`. */
export function showReport(report: Report, root: Element, themed: HTMLElement): void {
  const resizer = new Resizer();
  const sheet = h('div', { class: 'sheet' }, resizer.ruler);
  fill(root, sheet);
  resizer.start();
  sheet.append(h('div', { class: 'stack' }, viewOf(report, resizer, themed)));
}
