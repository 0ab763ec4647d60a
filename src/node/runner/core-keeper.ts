import type { AdaptivePoint } from '../../measure/schedule/adaptive-point.js';
import type { CoreKeeper } from '../../measure/schedule/block.js';
import type { CoreWatch } from '../../measure/schedule/core-watch.js';
import { TRIES_OTHER_CORES } from '../../measure/schedule/rules.js';
import { sumBatches } from '../../measure/timing/batch.js';
import { groupBy } from '../../result/group.js';
import type { OneCore } from '../workers/one-core.js';
import type { RemoteExecutor } from '../workers/remote-executor.js';

/** A function that computes by itself is on the processor all the time. */
const LEAST_CPU_SHARE = 0.9;

/** Each core has a neighbour of its own. After this long on one that is shared, the next is tried. */
const STAY_NS = 50e6;

/** A thread or a process that a function starts would be kept to its core too. */
function isSingleThreaded({ warmTurns, hasOwnThreads }: AdaptivePoint): boolean {
  const { elapsedNs, userNs, systemNs } = sumBatches(warmTurns);
  return userNs + systemNs > LEAST_CPU_SHARE * elapsedNs && !hasOwnThreads;
}

/** Has warm rivals take their turns on one core, by way of `pin`, and on another while that one is shared. */
export function createCoreKeeper(core: CoreWatch, pin: (pids: number[]) => Promise<OneCore>): CoreKeeper {
  let oneCore: OneCore | undefined;
  let movedAtNs = 0;
  return {
    async keep(points) {
      if (!oneCore && points.length > 0 && points.every((one) => one.isSteady)) {
        const movable = groupBy(points, (one) => one.point.executor).filter((own) => own.every(isSingleThreaded));
        oneCore = await pin(movable.flatMap(([one]) => (one.point.executor as RemoteExecutor).pid ?? []));
      }
      movedAtNs = Math.min(movedAtNs, core.sharedForNs);
      // Where no core has shown a resting load for long, the probe may mean nothing on this machine.
      const isAvoiding = TRIES_OTHER_CORES && !points.some((one) => one.point.allowance.isSide);
      const mayHelp = isAvoiding && (core.restingLoad > 0 || core.isWorthWaiting);
      if (!mayHelp || !oneCore || core.sharedForNs < movedAtNs + STAY_NS) return;
      movedAtNs = core.sharedForNs;
      await oneCore.move();
    },
    async release() {
      await oneCore?.release();
      oneCore = undefined;
    },
  };
}
