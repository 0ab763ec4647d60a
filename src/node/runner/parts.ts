// Points reach the journal only when their last repeat is over, so a benchmark is repeated part by part.
import { narrow } from '../../measure/schedule/block.js';
import { PART_NS } from '../../measure/schedule/repeats.js';
import type { BenchmarkRun, Combination } from './benchmark-run.js';

/** A part has at most this many times the points of the last, which may have been the quick ones. */
const PART_GROWTH = 4;

const nowNs = (): number => performance.now() * 1e6;

/** Measures all the combinations of a benchmark, in parts that are sized by how long the last one took. */
export async function measureInParts(combinations: Combination[], run: BenchmarkRun): Promise<void> {
  let [points, mostPoints] = run.policy.partPoints(combinations[0][0]);
  for (let next = 0; next < combinations.length && run.goesOn; ) {
    const startNs = nowNs();
    const measured = await measurePart(
      combinations.slice(next, next + Math.ceil(points / combinations[next].length)),
      run,
    );
    while (next < combinations.length && run.isFinished(combinations[next])) next++;
    const fitting = (measured * PART_NS) / (nowNs() - startNs);
    if (measured > 0) points = Math.max(Math.min(fitting, PART_GROWTH * points, mostPoints), 1);
  }
}

/** Repeats those combinations that the first repeat had time for until they are finished. Returns their points. */
async function measurePart(offered: Combination[], run: BenchmarkRun): Promise<number> {
  const startNs = nowNs();
  await run.repeat(offered, startNs, PART_NS / run.policy.expected);
  const part = offered.filter((cases) => run.hasBegun(cases));
  for (let open = part; run.goesOn; ) {
    open = open.filter((cases) => !run.isFinished(cases));
    if (open.length === 0) break;
    // A part that drags on is finished a few combinations at a time.
    const drags = nowNs() - startNs > PART_NS / 2;
    await run.repeat(drags ? narrow(open, (cases) => run.remainingNs(cases), PART_NS) : open, startNs);
  }
  return part.flat().length;
}
