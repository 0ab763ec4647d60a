import type { Wall } from '../result/result.js';
import { crossingAt } from '../wasm/analysis.js';
import { hasFewSamples, orderOf, ratioOf } from './ratio.js';
import type { Crossover, Slice } from './scaling-types.js';

/** One case's wall times, by the parameter's value in ascending order. */
export interface Curve {
  case: string;
  walls: Map<number, Wall>;
}

/**
 * Among many sizes, chance puts one ratio in twenty beyond its interval. So a case is taken to lead only if somewhere
 * it does so by twice that, and by this factor more. The intervals themselves then tell how far the lead reaches.
 */
const LEAST_LEAD = 1.05;

/** A size at which one of two cases is faster: the second where `side` is 1. */
interface Lead {
  size: number;
  ratio: number;
  side: number;
  isClear: boolean;
}

function leadAt(size: number, wall: Wall, other: Wall): Lead {
  const { estimate: ratio, interval } = ratioOf(wall, other);
  const factor = (interval?.[1] ?? ratio) / ratio;
  const least = [wall, other].some(hasFewSamples) ? 1 : LEAST_LEAD * factor * factor;
  return { size, ratio, side: orderOf(wall, other), isClear: Math.max(ratio, 1 / ratio) > least };
}

/** Neighbours on one side. */
function stretchesOf(leads: Lead[]): Lead[][] {
  const stretches: Lead[][] = [];
  for (const [i, lead] of leads.entries()) {
    if (lead.side === leads[i - 1]?.side) stretches[stretches.length - 1].push(lead);
    else stretches.push([lead]);
  }
  return stretches;
}

/** The places where one of two cases is surely faster below and surely slower above. */
export function findCrossovers(slice: Slice, first: Curve, second: Curve): Crossover[] {
  const leads = [...first.walls].flatMap(([size, wall]) => {
    const other = second.walls.get(size);
    return other ? [leadAt(size, wall, other)] : [];
  });
  const sure = stretchesOf(leads.filter(({ side }) => side !== 0))
    .filter((stretch) => stretch.some(({ isClear }) => isClear))
    .flat();
  return sure.flatMap(({ size, ratio, side }, i): Crossover[] => {
    const last = sure[i - 1];
    if (!last || last.side === side) return [];
    const [below, above] = side > 0 ? [first.case, second.case] : [second.case, first.case];
    return [{ ...slice, below, above, at: crossingAt(last.size, last.ratio, size, ratio), between: [last.size, size] }];
  });
}
