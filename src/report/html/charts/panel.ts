import type { Measure } from '../model/measures.js';
import type { Row } from '../model/rows.js';
import type { Canvas } from './canvas.js';

/** Where an item is drawn, in the chart's pixels. */
export interface Spot<Item> {
  item: Item;
  x: number;
  y: number;
}

/** One chart, and the places in it that a reader can point at, in the order the arrow keys visit them. */
export interface Panel<Item = Row> {
  canvas: Canvas;
  spots: Spot<Item>[];
  /** True where an item owns its whole row, so that only the pointer's height matters. */
  byRow?: boolean;
}

/** What every chart of points is told. */
export interface PanelSettings {
  measure: Measure;
  widthPx: number;
}
