import { formatTime } from '../../../result/units.js';
import { describeFunction, formatShare, functionName } from '../../text/profile-text.js';
import { flamegraph, select } from '../flame-graph.generated.js';
import type { CallNode } from '../model/profile.js';

/** Whose code a function is, which picks its colour. */
export const ORIGINS = { own: 'your code', package: 'packages', engine: 'the runtime' } as const;

/** What the library draws. It writes its own state into these. */
interface Cell {
  name: string;
  value: number;
  origin: keyof typeof ORIGINS;
  description: string;
  children: Cell[];
}

/** The part of d3-flame-graph that is used. It has no types of its own. */
interface FlameChart {
  width(px: number): FlameChart;
  height(px: number): FlameChart;
  cellHeight(px: number): FlameChart;
  inverted(on: boolean): FlameChart;
  transitionDuration(ms: number): FlameChart;
  minFrameSize(px: number): FlameChart;
  setLabelHandler(describe: (node: { data: Cell }) => string): FlameChart;
  setColorMapper(colorOf: (node: { data: Cell }) => string): FlameChart;
  setDetailsElement(element: Element): FlameChart;
}

const CELL_PX = 20;

function originOf({ place: { file } }: CallNode): Cell['origin'] {
  if (file === null || /^[a-z]{2,}:/.test(file)) return 'engine';
  return file.includes('node_modules/') ? 'package' : 'own';
}

function cellOf(node: CallNode, wholeNs: number): Cell {
  const { place, totalNs, children } = node;
  return {
    name: functionName(place),
    value: totalNs,
    origin: originOf(node),
    description: `${describeFunction(place)}: ${formatTime(totalNs)}, ${formatShare(totalNs / wholeNs)}`,
    children: children.map((child) => cellOf(child, wholeNs)),
  };
}

const depthOf = ({ children }: CallNode): number =>
  1 + children.reduce((most, child) => Math.max(most, depthOf(child)), 0);

/** Draws a call tree in `holder`, callers above callees. What the pointer is over is described in `details`. */
export function drawFlameGraph(root: CallNode, holder: Element, details: Element, widthPx: number): void {
  const chart = (flamegraph() as unknown as FlameChart)
    .width(widthPx)
    .height(depthOf(root) * CELL_PX)
    .cellHeight(CELL_PX)
    .inverted(true)
    .transitionDuration(0)
    .minFrameSize(1)
    .setLabelHandler(({ data }) => data.description)
    .setColorMapper(({ data }) => `var(--flame-${data.origin})`)
    .setDetailsElement(details);
  select(holder).datum(cellOf(root, root.totalNs)).call(chart);
}
