import { type Child, fill, h } from './element.js';
import { paged } from './paged.js';

/** A column of a sortable table. */
export interface Column<Item> {
  header: string;
  numeric?: boolean;
  cell(item: Item): Child;
  /** What to sort by. Items without a key go last, in either direction. */
  key(item: Item): number | string | null | undefined;
}

const ROWS_A_PAGE = 25;

/** Orders `case 2` before `case 10`. */
const collator = /* @__PURE__ */ new Intl.Collator('en', { numeric: true });

function sorted<Item>(items: Item[], { key }: Column<Item>, sign: number): Item[] {
  const keyed = items.map((item) => ({ item, key: key(item) ?? null }));
  keyed.sort(({ key: a }, { key: b }) => {
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    return sign * (typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(String(a), String(b)));
  });
  return keyed.map(({ item }) => item);
}

/** A table that a press on a header sorts: ascending, descending, then as it was given. */
export function sortableTable<Item>(
  label: string,
  items: Item[],
  columns: Column<Item>[],
  size = ROWS_A_PAGE,
): HTMLElement {
  const body = h('tbody');
  const footer = h('div');
  const classOf = ({ numeric }: Column<Item>) => (numeric ? 'numeric' : false);
  const cellsOf = (item: Item) =>
    columns.map((column) => h('td', { class: classOf(column), 'data-header': column.header }, column.cell(item)));

  function show(ordered: Item[]): void {
    fill(body);
    const render = (item: Item) => h('tr', {}, cellsOf(item));
    fill(footer, paged(ordered, { into: body, size, noun: 'rows', render }));
  }

  function sortBy(index: number): void {
    const before = headers[index].getAttribute('aria-sort');
    for (const header of headers) header.removeAttribute('aria-sort');
    if (before !== 'descending') headers[index].setAttribute('aria-sort', before ? 'descending' : 'ascending');
    show(before === 'descending' ? items : sorted(items, columns[index], before ? -1 : 1));
  }

  const headers = columns.map((column, i) =>
    h(
      'th',
      { scope: 'col', class: classOf(column), click: () => sortBy(i) },
      h('button', { type: 'button' }, column.header),
    ),
  );
  show(items);
  const table = h('table', {}, h('thead', {}, h('tr', {}, headers)), body);
  return h(
    'div',
    {},
    h('div', { class: 'scroller', role: 'region', 'aria-label': label, tabindex: '0' }, table),
    footer,
  );
}
