// Functions that time a part of themselves. Each of their calls is a batch, whose readings are replaced.
import type { CpuReading, Host } from '../../../../host/host.js';
import { sumBatches } from '../../../../measure/timing/batch.js';
import { CpuAccount } from '../../../../measure/timing/cpu-account.js';
import type { Meter } from '../../../../measure/timing/meter.js';

/** The part of a call that counts. It may be started again, and only its first end counts. */
export interface Section {
  start(): void;
  end(): void;
  meter: Meter;
}

/** A section that is read as a whole call would be. */
export function createSection(): Section {
  const account = new CpuAccount();
  // Unboxed, so that keeping a reading allocates nothing inside the section.
  const timesNs = new Float64Array(3);
  let host: Host;
  let before: CpuReading | undefined;
  let after: CpuReading | undefined;
  let isOpen = false;
  return {
    start() {
      isOpen = true;
      // The first reading after the untimed part is several times slower than the calibrated ones.
      host.cpu?.();
      before = host.cpu?.();
      timesNs[0] = host.now();
      timesNs[1] = host.now();
    },
    end() {
      if (!isOpen) return;
      timesNs[2] = host.now();
      after = host.cpu?.();
      isOpen = false;
    },
    async meter(time, calls, instruments, eachNs) {
      ({ host } = instruments);
      await time();
      const [earlier, start, end] = timesNs;
      const elapsedNs = Math.max(end - start - Math.min(instruments.clock.wallOverheadNs, start - earlier), 0);
      const batch = { ...sumBatches([]), calls, batches: 1, elapsedNs };
      if (before && after) account.charge(batch, before, after);
      if (eachNs) eachNs[0] = batch.elapsedNs;
      return batch;
    },
  };
}

/** A meter that takes a call's time from `readNs`. Where that has none, the whole call counts. */
export function reportedBy(readNs: () => unknown): Meter {
  return async (time, calls, _instruments, eachNs) => {
    const batch = await time();
    const elapsedNs = readNs();
    if (elapsedNs === undefined) return batch;
    if (typeof elapsedNs !== 'number' || !(elapsedNs >= 0 && elapsedNs < Number.POSITIVE_INFINITY))
      throw new TypeError(`the function gave its own time as ${String(elapsedNs)}, which is no length of time`);
    if (eachNs) eachNs[0] = elapsedNs;
    return { ...sumBatches([]), calls, batches: 1, elapsedNs };
  };
}
