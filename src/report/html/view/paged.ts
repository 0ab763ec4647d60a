import { h } from './element.js';

/** How a long list is shown a part at a time. */
export interface Paging<Item> {
  /** Receives the rendered items. */
  into: Element;
  size: number;
  /** The plural, for the button: `points`. */
  noun: string;
  render(item: Item): Element;
}

/** A page stretches this much rather than leave a few items behind a button. */
const SLACK = 2;

/** Renders the first items of a list, and returns a button that renders more for as long as there are any. */
export function paged<Item>(items: Item[], { into, size, noun, render }: Paging<Item>): HTMLElement {
  let shown = 0;
  const button = h('button', { type: 'button', class: 'more', click: showMore });

  function showPage(): Element[] {
    // Pages grow, so that the end of a long list is a few presses away.
    const length = Math.max(size, shown);
    const isNearlyAll = items.length - shown <= length * SLACK;
    const page = items.slice(shown, isNearlyAll ? undefined : shown + length).map(render);
    for (const element of page) into.append(element);
    shown += page.length;
    button.textContent = `Show more ${noun} (${shown} of ${items.length} shown)`;
    button.hidden = shown === items.length;
    return page;
  }

  function showMore(): void {
    const [first] = showPage();
    // Focus follows the reader to what is new, rather than vanishing with the button.
    first.setAttribute('tabindex', '-1');
    (first as HTMLElement).focus({ preventScroll: true });
  }

  showPage();
  return button;
}
