import { allowsLog, callsForLog } from '../model/axis.js';
import type { Dimension, Level } from '../model/dimensions.js';
import { numericAxes, seriesChoices } from '../model/layout.js';
import type { Measure } from '../model/measures.js';
import type { Row } from '../model/rows.js';
import { barBlock, heatBlock, lineBlock, loadBlock, valuesOf } from './chart-blocks.js';
import { type Choice, checkbox, menu, switcher } from './controls.js';
import { fill, h } from './element.js';
import type { Resizer } from './resizing.js';

/** One benchmark, ready to draw. */
export interface Sweep {
  rows: Row[];
  dimensions: Dimension[];
  measures: Measure[];
}

/** With this many values of a second parameter, the heat map says more than the lines do, and comes first. */
const DENSE_LEVELS = 9;

/** A benchmark's charts, under the controls that choose what they show. `measures` must not be empty. */
export function explorer({ rows, dimensions, measures }: Sweep, resizer: Resizer, select: (row: Row) => void) {
  const axes = numericAxes(dimensions);
  const charts = h('div');
  const [seriesSlot, heatSlot, logSlot] = [h('span'), h('span'), h('span')];
  const hidden = new Set<Level>();
  let [measure] = measures;
  let x = axes.at(0);
  let y: Dimension | undefined;
  let series: Dimension | undefined;
  let log = false;

  function draw(): void {
    const settings = { rows, dimensions, measure, select, widthPx: resizer.widthPx };
    if (x) {
      const blocks = [lineBlock(settings, { x, series, log, hidden }), y && heatBlock(settings, { x, y, log })];
      fill(charts, y && y.levels.length >= DENSE_LEVELS ? blocks.reverse() : blocks, loadBlock(settings));
    } else {
      fill(charts, barBlock(settings, series ?? dimensions[0]));
    }
  }

  /** A control's listener: it applies a change, then redraws. */
  function change<Value>(apply: (value: Value) => unknown): (value: Value) => void {
    return (value) => {
      apply(value);
      draw();
    };
  }

  function setSeries(chosen: Dimension | undefined): void {
    series = chosen;
    hidden.clear();
  }

  function setAxis(chosen: Dimension | undefined): void {
    x = chosen;
    const choices = seriesChoices(dimensions, x);
    const others = axes.filter((axis) => axis !== x);
    setSeries(choices[0]);
    y = others[0];
    const setHeatAxis = (axis: Dimension) => {
      y = axis;
    };
    fill(seriesSlot, menu('Compare', choices, series, change(setSeries)));
    fill(heatSlot, menu('Heat map rows', others, y, change(setHeatAxis)));
  }

  function setMeasure(chosen: Measure): void {
    measure = chosen;
    const values = valuesOf(rows, measure);
    const setLog = (checked: boolean) => {
      log = checked;
    };
    setLog(callsForLog(values));
    fill(logSlot, x && allowsLog(values) && checkbox('Log scale', log, change(setLog)));
  }

  setAxis(x);
  setMeasure(measure);
  resizer.track(draw);
  const choices = measures.map((each): Choice<Measure> => [each.label, each]);
  const options = h(
    'div',
    { class: 'options' },
    menu('Against', axes, x, change(setAxis)),
    seriesSlot,
    heatSlot,
    logSlot,
  );
  const controls = h('div', { class: 'controls' }, switcher('Quantity', choices, change(setMeasure)), options);
  return h('div', { class: 'card' }, controls, charts);
}
