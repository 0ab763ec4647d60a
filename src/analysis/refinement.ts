// Which sizes would pin a crossover or a cliff more closely. Each is halved in turn, as in bisection.
import { groupBy } from '../result/group.js';
import type { Point, Result } from '../result/result.js';
import { scaling, sliceKey, slicesOf } from './scaling.js';
import type { Slice } from './scaling-types.js';

/** A crossover or a cliff is pinned once the sizes on either side are within this factor. */
const PINNED_WITHIN = 1.1;

/** Noise can keep showing new crossovers between close rivals, so a slice gets no more than this many sizes. */
const MOST_ADDED = 24;

/** A size to measure in a slice, and the declared points on either side of it. */
export interface Addition {
  slice: Slice;
  size: number;
  below: Point[];
  above: Point[];
}

/** Whether two sizes are so near that one names the place between them. */
export function isPinned([low, high]: [number, number]): boolean {
  return high - low <= (PINNED_WITHIN - 1) * Math.min(Math.abs(low), Math.abs(high));
}

/** Costs follow powers of the size, so gaps are measured and halved on a logarithmic scale where they can be. */
function widthOf(low: number, high: number, origin: number): number {
  return origin > 0 ? high / low : high - low;
}

function middleOf(low: number, high: number, isWhole: boolean): number {
  const middle = low > 0 ? Math.sqrt(low * high) : (low + high) / 2;
  const rounded = Number(middle.toPrecision(3));
  const short = rounded > low && rounded < high ? rounded : middle;
  return isWhole ? Math.round(short) : short;
}

/** The sizes that would narrow a range. Any measured sizes inside it could not tell on which side they are. */
function narrowing([low, high]: [number, number], measured: number[], isWhole: boolean): number[] {
  const unsure = measured.filter((size) => size > low && size < high);
  const [first = high, last = low] = [unsure[0], unsure.at(-1)];
  const gaps: [number, number][] = [[low, first]];
  if (unsure.length > 0) gaps.push([last, high]);
  // A gap that is narrower than the stretch in which the intervals cannot tell has little left to give.
  const useful = gaps.filter((gap) => unsure.length === 0 || widthOf(...gap, low) > widthOf(first, last, low));
  return useful
    .filter((gap) => !isPinned(gap) && (!isWhole || gap[1] - gap[0] > 1))
    .map(([from, to]) => middleOf(from, to, isWhole));
}

/** The next sizes to measure around a result's crossovers and cliffs. None once all are pinned. */
export function nextAdditions(result: Result): Addition[] {
  const { crossovers, cliffs } = scaling(result);
  const features = new Map(groupBy([...crossovers, ...cliffs], sliceKey).map((own) => [sliceKey(own[0]), own]));
  return [...slicesOf(result, result.points)].flatMap(([slice, points]) => {
    const own = features.get(sliceKey(slice));
    if (!own) return [];
    const sizeOf = (point: Point): number => point.params[slice.parameter] as number;
    const declared = points.filter((point) => !point.refined);
    const measured = [...new Set(points.map(sizeOf))].sort((a, b) => a - b);
    const steps = measured.filter((size) => declared.some((point) => sizeOf(point) === size));
    const isWhole = steps.every(Number.isInteger);
    const sizes = new Set(own.flatMap(({ between }) => narrowing(between, measured, isWhole)));
    const at = (size?: number): Point[] => declared.filter((point) => sizeOf(point) === size);
    return [...sizes]
      .slice(0, Math.max(MOST_ADDED - (measured.length - steps.length), 0))
      .map((size) => ({
        slice,
        size,
        below: at(steps.findLast((step) => step < size)),
        above: at(steps.find((step) => step > size)),
      }))
      .filter(({ below, above }) => below.length > 0 && above.length > 0);
  });
}
