import type { Report } from '../report.js';
import { comparisonView } from './comparison-view.js';
import { fill, h } from './element.js';
import { Resizer } from './resizing.js';
import { resultView } from './result-view.js';

/** Fills `root` with a report. `themed` is the element, `root` or one around it, that has the class `sweepbench`. */
export function showReport(report: Report, root: Element, themed: HTMLElement): void {
  const { subject } = report;
  const resizer = new Resizer();
  const sheet = h('div', { class: 'sheet' }, resizer.ruler);
  fill(root, sheet);
  resizer.start();
  const view =
    'rows' in subject ? comparisonView(report, subject, resizer, themed) : resultView(report, subject, resizer, themed);
  sheet.append(h('div', { class: 'stack' }, view));
}
