import type { Params, ParamValue } from '../../../result/result.js';
import type { Grid } from '../../../space/grid.js';

/** Text matches as names do, by containing the filter. A number must be whole, or `10` would take 100 and 1000 too. */
function matchesValue(filter: string, name: string, value: ParamValue): boolean {
  return filter === `${name}=${value}` || (typeof value === 'string' ? value.includes(filter) : filter === `${value}`);
}

/** Whether a filter matches one of a combination's values. */
export function matchesParams(filter: string, params: Params): boolean {
  return Object.entries(params).some(([name, value]) => matchesValue(filter, name, value));
}

/** Whether a filter matches a value anywhere in a grid, whichever shard has it. */
export function matchesGrid(filter: string, { axes }: Grid): boolean {
  for (const [name, axis] of axes) for (const value of axis) if (matchesValue(filter, name, value)) return true;
  return false;
}
