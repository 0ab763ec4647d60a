// Cases that use each other's state, such as one that reads what another wrote, go wrong in processes of their own:
// they fail, or find nothing. Whether that is the cause shows when they are tried together.
import type { Measurement } from '../../measure/point/measurement.js';
import { wholeAllowance } from '../../measure/schedule/allowance.js';
import { WorkerLost } from '../workers/remote-executor.js';
import { type Repeat, runRepeat } from './repeat.js';

function isEmptyHanded({ failure, findings }: Measurement): boolean {
  return !!failure || !!findings?.returnedNothing;
}

/** Finds out whether the cases of a benchmark need each other. Each case is tried once. */
export class SharingCheck {
  readonly #tried = new Set<string>();

  /** The measurements that might have gone better beside the other cases. */
  suspectsAmong(measurements: Measurement[]): Measurement[] {
    return measurements.filter((one) => !this.#tried.has(one.task.case) && isEmptyHanded(one));
  }

  /** Runs the suspects' repeat again in one process. Returns why cases must share one, or undefined where they need not. */
  async reasonToShare(suspects: Measurement[], repeat: Repeat): Promise<string | undefined> {
    const together = new Map<number, Measurement>();
    // An output shows at the first call, but a failure may take as long to come as it did before.
    const shortened = suspects.some(({ failure }) => failure) ? {} : { totalNs: 1 };
    const ended = await runRepeat({
      ...repeat,
      laneOf: () => null,
      allowanceOf: (point) => ({ ...wholeAllowance(point), memory: false, ...shortened }),
      runsInAlone: true,
      onStarted: undefined,
      async onMeasured(cases) {
        for (const one of cases) together.set(one.task.index, one);
      },
    }).catch((error) => (error instanceof WorkerLost ? !repeat.workplace.signal.aborted : Promise.reject(error)));
    // What an abort left open stays a suspect, and so unreported.
    if (!ended) return undefined;
    for (const { task } of suspects) this.#tried.add(task.case);
    const cured = suspects.find((alone) => {
      const shared = together.get(alone.task.index);
      return shared && (alone.failure ? !shared.failure : !isEmptyHanded(shared));
    });
    return cured && `the case "${cured.task.case}" ${cured.failure ? 'fails' : 'returns nothing'} without the others`;
  }
}
