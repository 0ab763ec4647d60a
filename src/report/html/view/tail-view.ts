import { paramsKey } from '../../../result/params.js';
import { lookOf } from '../charts/palette.js';
import { swatch } from '../charts/swatch.js';
import { tailChart } from '../charts/tail.js';
import { caseName, type Row } from '../model/rows.js';
import { tailOf } from '../model/tail.js';
import { type Child, h } from './element.js';

/** With fewer calls there is no 90th percentile, and so no tail. */
const FEWEST_CALLS = 10;

/** More lines than there are colours hide each other; the chosen point is then drawn alone. */
const MOST_LINES = 8;

/** The tail of a point's single calls beside those of its rivals, or nothing where only batches were timed. */
export function tailView(chosen: Row, rows: Row[], widthPx: number): Child {
  if ((tailOf(chosen.point).at(-1)?.oneIn ?? 0) < FEWEST_CALLS) return null;
  const cases = [...new Set(rows.map(({ point }) => caseName(point)))];
  const key = paramsKey(chosen.point.params);
  const rivals = rows.filter(({ point, runtime }) => runtime === chosen.runtime && paramsKey(point.params) === key);
  const lines = (rivals.length > MOST_LINES ? [chosen] : rivals)
    .map((row) => {
      const name = caseName(row.point);
      return { name, steps: tailOf(row.point), look: lookOf(cases.indexOf(name)), chosen: row === chosen };
    })
    .filter(({ steps }) => steps.length > 0);
  const entries = lines.map(({ name, look }) => h('span', {}, swatch(look), name));
  return h(
    'div',
    { class: 'tail' },
    lines.length > 1 && h('div', { class: 'legend' }, entries),
    h('div', { role: 'img', 'aria-label': `The tail of single calls of ${chosen.name}` }, tailChart(lines, widthPx)),
  );
}
