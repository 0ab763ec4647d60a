import { h } from './element.js';

/** The width to draw for where there is no layout to ask: in a hidden or detached element, or a simulated DOM. */
const FALLBACK_WIDTH_PX = 960;

/** Keeps the charts of one report as wide as the room they have. */
export class Resizer {
  /** An empty card, to measure. Every chart sits in a card like it. */
  readonly ruler = h('div', { class: 'ruler' });
  #redraws: (() => void)[] = [];
  #widthPx = FALLBACK_WIDTH_PX;

  /** The room inside a card. */
  get widthPx(): number {
    return this.#widthPx;
  }

  /** Starts measuring, once the ruler is in the document. */
  start(): void {
    this.#measure();
    if (typeof ResizeObserver === 'undefined') return;
    // Drawing inside the observer's own call could change the layout again, which browsers report as an error.
    new ResizeObserver(() => requestAnimationFrame(() => this.#measure())).observe(this.ruler);
  }

  /** Calls `redraw` now and whenever the width changes. */
  track(redraw: () => void): void {
    this.#redraws.push(redraw);
    redraw();
  }

  #measure(): void {
    const widthPx = this.ruler.clientWidth;
    if (!widthPx || widthPx === this.#widthPx) return;
    this.#widthPx = widthPx;
    for (const redraw of this.#redraws) redraw();
  }
}
