/** Lays out labelled rows of figures for a terminal. Columns that do not fit the page continue in a panel below. */
import { printable } from './printable.js';
import { type Paint, paragraph, type Tone } from './terminal.js';
import { clip, PAGE_WIDTH, widthOf, wrap } from './width.js';

/** One figure. */
export interface Cell {
  text: string;
  tone?: Tone;
}

/** One cell for each row, in the order of the groups' labels. Cells are right-aligned unless `left` is set. */
export interface Column {
  header: string;
  cells: Cell[];
  left?: boolean;
}

/** Columns that stay together, under a shared title where there is one. */
export interface Band {
  title: string;
  columns: Column[];
}

/** Rows drawn as the branches of a heading, or flush left where the heading is empty. */
export interface RowGroup {
  heading: string;
  labels: string[];
}

/** A table to be laid out. `corner` heads the labels. */
export interface Grid {
  corner: string;
  groups: RowGroup[];
  bands: Band[];
}

const GAP = '  ';
/** Wide enough for any figure, so that only a long metric or runtime name is ever shortened. */
const MAX_COLUMN_WIDTH = 24;
/** Labels give way to figures down to this share of the page, and then wrap. */
const MIN_LABEL_SHARE = 0.24;
/** A name longer than this is a pasted text, of which the ends are enough. */
const MAX_NAME_WIDTH = 240;

type SizedColumn = Column & { width: number };
type Widths = { labelWidth: number; width: number };
type SizedBand = { title: string; columns: SizedColumn[] };

const spanOf = (columns: SizedColumn[]) => columns.reduce((sum, { width }) => sum + GAP.length + width, 0);
const padding = (text: string, width: number) => ' '.repeat(Math.max(0, width - widthOf(text)));

function sizeBand({ title, columns }: Band): SizedBand {
  const filled = columns.filter(({ cells }) => cells.some(({ text }) => text !== ''));
  const sized = filled.map((column) => {
    const header = clip(printable(column.header), MAX_COLUMN_WIDTH);
    const width = column.cells.reduce((most, { text }) => Math.max(most, widthOf(text)), widthOf(header));
    return { ...column, header, width };
  });
  const shown = clip(printable(title), MAX_COLUMN_WIDTH);
  if (sized.length > 0) sized[0].width += Math.max(0, GAP.length + widthOf(shown) - spanOf(sized));
  return { title: shown, columns: sized };
}

/** Fills panels from left to right. A band is split only where it is wider than a whole panel. */
function packPanels(bands: SizedBand[], room: number): SizedBand[][] {
  const panels: SizedBand[][] = [];
  let left = 0;
  for (const band of bands) {
    const parts = spanOf(band.columns) <= room ? [band] : band.columns.map((one) => ({ ...band, columns: [one] }));
    for (const part of parts) {
      if (spanOf(part.columns) > left) {
        panels.push([]);
        left = room;
      }
      panels[panels.length - 1].push(part);
      left -= spanOf(part.columns);
    }
  }
  return panels;
}

function drawCell({ text, tone }: Cell, { width, left }: SizedColumn, paint: Paint): string {
  return GAP + (left ? paint(text, tone) + padding(text, width) : padding(text, width) + paint(text, tone));
}

function drawHeader(corner: string, panel: SizedBand[], labelWidth: number, paint: Paint): string[] {
  const columns = panel.flatMap((band) => band.columns);
  const titles = panel.map((band) => {
    const width = spanOf(band.columns) - GAP.length;
    const title = clip(band.title, width);
    const rule = '─'.repeat(Math.max(0, width - widthOf(title) - 1));
    return GAP + paint(title, 'strong') + (widthOf(title) < width ? ` ${paint(rule, 'faint')}` : '');
  });
  const headers = columns.map((column) => drawCell({ text: column.header, tone: 'faint' }, column, paint));
  return [
    ...(panel.some(({ title }) => title) ? [' '.repeat(labelWidth) + titles.join('')] : []),
    paint(corner, 'faint') + padding(corner, labelWidth) + headers.join(''),
    paint('─'.repeat(labelWidth + spanOf(columns)), 'faint'),
  ];
}

function drawPanel(
  { corner, groups }: Grid,
  panel: SizedBand[],
  { labelWidth, width }: Widths,
  paint: Paint,
): string[] {
  const columns = panel.flatMap((band) => band.columns);
  const lines = drawHeader(corner, panel, labelWidth, paint);
  let row = 0;
  for (const { heading, labels } of groups) {
    if (heading) for (const line of paragraph(heading, '', width)) lines.push(paint(line, 'group'));
    for (const [i, label] of labels.entries()) {
      const [branch, trunk] = !heading ? ['', ''] : i < labels.length - 1 ? ['├ ', '│ '] : ['└ ', '  '];
      const [first, ...rest] = wrap(label, labelWidth - branch.length);
      const figures = columns.map((column) => drawCell(column.cells[row], column, paint)).join('');
      lines.push(paint(branch, 'faint') + first + padding(branch + first, labelWidth) + figures);
      for (const line of rest) lines.push(paint(trunk, 'faint') + line);
      row++;
    }
  }
  return lines.map((line) => line.trimEnd());
}

function layOut(grid: Grid, width: number) {
  const tidy = (name: string) => clip(printable(name), MAX_NAME_WIDTH);
  const groups = grid.groups.map(({ heading, labels }) => ({ heading: tidy(heading), labels: labels.map(tidy) }));
  const bands = grid.bands.map(sizeBand).filter(({ columns }) => columns.length > 0);
  let wanted = widthOf(grid.corner);
  for (const { heading, labels } of groups) {
    for (const label of labels) wanted = Math.max(wanted, widthOf(label) + (heading ? 2 : 0));
  }
  const spare = width - spanOf(bands.flatMap(({ columns }) => columns));
  const labelWidth = Math.min(wanted, Math.max(Math.round(width * MIN_LABEL_SHARE), spare));
  return { groups, labelWidth, panels: packPanels(bands, width - labelWidth) };
}

/** Whether all of a grid's columns fit side by side. */
export function fitsOnePanel(grid: Grid, width: number): boolean {
  return layOut(grid, width).panels.length <= 1;
}

/** Draws a grid as blocks of lines, one for each panel. Columns with nothing in them are left out. */
export function drawGrid(grid: Grid, paint: Paint, width = PAGE_WIDTH): string[][] {
  const { groups, labelWidth, panels } = layOut(grid, width);
  return panels.map((panel) => drawPanel({ ...grid, groups }, panel, { labelWidth, width }, paint));
}
