import type { Panel, Spot } from '../charts/panel.js';
import { type Child, fill, h } from './element.js';

/** What pointing at a chart does. */
export interface CursorSettings<Item> {
  /** Names the chart to a screen reader. */
  label: string;
  describe(item: Item): Child;
  select?(item: Item): void;
}

/** The pointer picks no spot further away than this. */
const REACH_PX = 60;
const TIP_GAP_PX = 14;

/** A chart with a tooltip that follows the pointer or the arrow keys. A click or Enter selects. */
export function withCursor<Item>(panel: Panel<Item>, { label, describe, select }: CursorSettings<Item>): HTMLElement {
  const { canvas, spots } = panel;
  const ring = h('div', { class: 'ring', hidden: true });
  const tip = h('div', { class: 'tip', role: 'status' });
  const zoom = () => canvas.getBoundingClientRect().width / Number(canvas.getAttribute('width')) || 1;
  let current: Spot<Item> | undefined;

  function show(spot: Spot<Item> | undefined): void {
    if (spot === current) return;
    current = spot;
    ring.hidden = !spot;
    fill(tip, spot && describe(spot.item));
    if (!spot) return;
    const [x, y] = [spot.x * zoom(), spot.y * zoom()];
    const left = Math.max(0, Math.min(x - tip.offsetWidth / 2, frame.clientWidth - tip.offsetWidth));
    const above = y - tip.offsetHeight - TIP_GAP_PX;
    Object.assign(ring.style, { left: `${x}px`, top: `${y}px` });
    Object.assign(tip.style, { left: `${left}px`, top: `${above < 0 ? y + TIP_GAP_PX : above}px` });
  }

  function point(event: Event): void {
    const { clientX, clientY } = event as MouseEvent;
    const { left, top } = canvas.getBoundingClientRect();
    const [x, y] = [(clientX - left) / zoom(), (clientY - top) / zoom()];
    show(nearest(spots, (spot) => Math.hypot(panel.byRow ? 0 : spot.x - x, spot.y - y), REACH_PX));
  }

  function press(event: Event): void {
    const { key } = event as KeyboardEvent;
    if (key === 'Escape') show(undefined);
    else if (key === 'Enter' || key === ' ') current && select?.(current.item);
    else if (/^(Arrow|Home$|End$)/.test(key)) show(step(panel, current, key) ?? current);
    else return;
    event.preventDefault();
  }

  const frame = h(
    'div',
    {
      class: 'chart',
      tabindex: '0',
      role: 'application',
      'aria-roledescription': 'chart',
      'aria-label': `${label}. The arrow keys move between points.`,
      pointermove: point,
      // A finger leaves as soon as it lifts, and its tooltip should stay.
      pointerleave: (event) => (event as PointerEvent).pointerType !== 'touch' && show(undefined),
      click(event) {
        point(event);
        if (current) select?.(current.item);
      },
      keydown: press,
      blur: () => show(undefined),
    },
    canvas,
    ring,
    tip,
  );
  return frame;
}

function nearest<Item>(spots: Spot<Item>[], distanceTo: (spot: Spot<Item>) => number, reach: number) {
  let found: Spot<Item> | undefined;
  let least = reach;
  for (const spot of spots) {
    const distance = distanceTo(spot);
    if (distance < least) [found, least] = [spot, distance];
  }
  return found;
}

/** Left and right go through every spot in order; up and down go to the next one above or below. */
function step<Item>({ spots, byRow }: Panel<Item>, from: Spot<Item> | undefined, key: string): Spot<Item> | undefined {
  if (key === 'End') return spots.at(-1);
  if (key === 'Home' || !from) return spots[0];
  const sign = key === 'ArrowRight' || key === 'ArrowDown' ? 1 : -1;
  if (byRow || key === 'ArrowLeft' || key === 'ArrowRight') return spots[spots.indexOf(from) + sign];
  const column = spots.filter(({ x }) => x === from.x);
  return nearest(column, ({ y }) => ((y - from.y) * sign > 0 ? Math.abs(y - from.y) : Infinity), Infinity);
}
