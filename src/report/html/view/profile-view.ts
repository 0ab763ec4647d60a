import { describeValue } from '../../../result/params.js';
import type { CodePlace } from '../../../result/result.js';
import { formatBytes, formatTime } from '../../../result/units.js';
import { plural } from '../../text/phrases.js';
import {
  describeFunction,
  describePlace,
  formatShare,
  functionName,
  isProfiled,
  modulesOf,
  type ProfiledPoint,
  profiledNs,
} from '../../text/profile-text.js';
import { drawFlameGraph, ORIGINS } from '../charts/flame.js';
import { lookOf } from '../charts/palette.js';
import { sharesChart } from '../charts/shares.js';
import { swatch } from '../charts/swatch.js';
import { callTreeOf, type ShareLine, sharesAlong } from '../model/profile.js';
import type { Row } from '../model/rows.js';
import { type Child, h } from './element.js';
import { type Column, sortableTable } from './table.js';

/** The dearest few tell the story, and the rest are a press away. */
const ROWS_A_PAGE = 8;

const NAME: Column<CodePlace> = { header: 'function', cell: functionName, key: ({ name }) => name };

/** It comes last, since a long path would push the figures off a narrow screen. */
const PLACE: Column<CodePlace> = {
  header: 'place',
  cell: (place) => h('span', { class: 'muted' }, describePlace(place)),
  key: describePlace,
};

function figureColumn<Item>(
  header: string,
  key: (item: Item) => number,
  format: (value: number) => string,
): Column<Item> {
  return { header, numeric: true, key, cell: (item) => format(key(item)) };
}

function title(text: string, remark: string): HTMLElement {
  return h('div', { class: 'chart-title' }, h('h4', {}, text), h('p', { class: 'muted' }, remark));
}

function flameGraph(point: ProfiledPoint, name: string, widthPx: number): Child {
  const root = callTreeOf(point);
  if (root.children.length === 0) return null;
  const holder = h('div', { class: 'flame', role: 'img', 'aria-label': `The flame graph of ${name}`, tabindex: '0' });
  const details = h('p', { class: 'flame-details' });
  drawFlameGraph(root, holder, details, widthPx);
  const keys = Object.entries(ORIGINS).map(([origin, text]) =>
    h('span', {}, h('i', { class: `flame-${origin}` }), text),
  );
  return [h('div', { class: 'legend' }, keys), holder, details];
}

function describeGrowth({ place, shares }: ShareLine, parameter: string): string {
  const [from, to] = [shares[0], shares[shares.length - 1]].map(
    ({ share, value }) => `${formatShare(share)} at ${parameter}=${describeValue(value)}`,
  );
  return `${describeFunction(place)} grows from ${from} to ${to}.`;
}

function sharesView(chosen: Row, rows: Row[], parameter: string, widthPx: number): Child {
  const lines = sharesAlong(chosen, rows, parameter);
  if (lines.length === 0) return null;
  const growth = lines.filter(({ grows }) => grows).map((line) => describeGrowth(line, parameter));
  const keys = lines.map(({ place }, i) => h('span', {}, swatch(lookOf(i)), describeFunction(place)));
  return [
    title(`Shares along ${parameter}`, "each function's own part of a call"),
    (growth.length > 0 ? growth : ["No function's share grows clearly."]).map((sentence) => h('p', {}, sentence)),
    h('div', { class: 'legend' }, keys),
    h('div', { role: 'img', 'aria-label': `Shares along ${parameter}` }, sharesChart(lines, parameter, widthPx)),
  ];
}

/** Where the time and the memory of a point go, or nothing where it has no profile. */
export function profileView(chosen: Row, rows: Row[], widthPx: number): Child {
  const { point, name } = chosen;
  if (!isProfiled(point)) return null;
  const { functions, allocations, samples } = point.profile;
  const wholeNs = profiledNs(point);
  const modules = modulesOf(point.profile);
  const counted = samples === undefined ? '' : `${plural(samples, 'sample')} · `;
  return h(
    'div',
    { class: 'profile' },
    modules && [
      title('Modules', 'each with what the runtime did for it'),
      sortableTable(
        `Modules of ${name}`,
        modules,
        [
          figureColumn('share', ({ selfNs }) => selfNs / wholeNs, formatShare),
          figureColumn('time', ({ selfNs }) => selfNs, formatTime),
          { header: 'module', cell: (place) => describePlace(place) || place.name, key: describePlace },
        ],
        ROWS_A_PAGE,
      ),
    ],
    title('Where the time goes', `${counted}callers are above their callees · press a bar to zoom`),
    flameGraph(point, name, widthPx),
    sortableTable(
      `Functions of ${name}`,
      functions,
      [
        NAME,
        figureColumn('share', ({ selfNs }) => selfNs / wholeNs, formatShare),
        figureColumn('own time', ({ selfNs }) => selfNs, formatTime),
        figureColumn('with callees', ({ totalNs }) => totalNs, formatTime),
        PLACE,
      ],
      ROWS_A_PAGE,
    ),
    Object.keys(point.params).map((parameter) => sharesView(chosen, rows, parameter, widthPx)),
    allocations &&
      allocations.length > 0 && [
        title('Where it allocates', 'bytes a call, collected or not'),
        sortableTable(
          `Allocation of ${name}`,
          allocations,
          [NAME, figureColumn('allocated', ({ bytes }) => bytes, formatBytes), PLACE],
          ROWS_A_PAGE,
        ),
      ],
  );
}
