import { checkPointCount } from '../../measure/define/plan.js';
import { MAX_SHARDS } from '../../result/limits.js';
import { UsageError } from '../usage-error.js';

/** Without `--shards`: enough to use a cluster without flooding it, and more where a shard would get too large. */
const USUAL_SHARDS = 16;
const MOST_COMBINATIONS_A_SHARD = 50_000;

/** How many shards a sweep is split into. Refuses one too large to be listed, before anything is. */
export function shardCountOf(combinations: number, variants: number, asked?: number): number {
  const count =
    asked ?? Math.max(Math.min(combinations, USUAL_SHARDS), Math.ceil(combinations / MOST_COMBINATIONS_A_SHARD));
  const tasks = count * variants;
  if (tasks > MAX_SHARDS) {
    const cause = asked ? `--shards ${asked} makes` : `${combinations} combinations make`;
    const under = variants > 1 ? ` under the ${variants} values of -a` : '';
    const remedy = asked ? 'use fewer shards' : 'use fewer values';
    throw new UsageError(`${cause} ${tasks} tasks${under}, and the most is ${MAX_SHARDS}: ${remedy}`);
  }
  try {
    checkPointCount(Math.ceil(combinations / count));
  } catch (cause) {
    const problem = (cause as Error).message.replace(/:.*/s, '');
    throw new UsageError(`in each of ${count} shards, ${problem}: use fewer values, or more --shards`, { cause });
  }
  return count;
}
