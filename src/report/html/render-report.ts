import { styleSheet } from './assets.generated.js';
import { makeNodesWith } from './node-maker.js';
import { prepareReport } from './prepare-report.js';
import type { Subject } from './subject.js';
import { h } from './view/element.js';
import { showReport } from './view/show-report.js';

/**
 * Draws a result, a comparison or a history in `element`, in place of what it held.
 * The report lives in the open shadow root of a `<sweepbench-report>` child, so styles cross in neither direction.
 */
export function renderReport(subject: Subject, element: Element): void {
  if (typeof element?.replaceChildren !== 'function') {
    throw new TypeError(`renderReport needs an element to draw in, not ${String(element)}`);
  }
  const report = prepareReport(subject, 'renderReport');
  makeNodesWith(element.ownerDocument);
  const host = element.ownerDocument.createElement('sweepbench-report');
  const shadow = host.attachShadow({ mode: 'open' });
  const root = h('div', { class: 'sweepbench' });
  addStyles(shadow);
  shadow.append(root);
  element.replaceChildren(host);
  showReport(report, root, root);
}

function addStyles(shadow: ShadowRoot): void {
  const Sheet = shadow.ownerDocument.defaultView?.CSSStyleSheet;
  if (Sheet && 'adoptedStyleSheets' in shadow) {
    // A constructed sheet is allowed where the page's policy forbids <style> elements.
    const sheet = new Sheet();
    sheet.replaceSync(styleSheet);
    shadow.adoptedStyleSheets = [sheet];
  } else {
    shadow.append(h('style', {}, styleSheet));
  }
}
