// Cases that use each other's state, such as one that reads what another wrote, go wrong in processes of their own:
// they fail, or find nothing. Whether that is the cause shows when they are tried together.
import type { Measurement } from '../../measure/point/measurement.js';

/** Whether a case failed or returned nothing. */
export function isSuspect({ failure, findings }: Measurement): boolean {
  const output = findings?.outputs[0];
  return !!failure || output === null || (output as { $type?: string } | undefined)?.$type === 'undefined';
}

/** Why cases must share a process, given how they did apart and together; undefined where they need not. */
export function reasonToShare(apart: Measurement[], together: Measurement[]): string | undefined {
  const cured = apart.filter(isSuspect).find((alone) => {
    const shared = together.find(({ task }) => task.index === alone.task.index);
    return shared && (alone.failure ? !shared.failure : !isSuspect(shared));
  });
  return cured && `the case "${cured.task.case}" ${cured.failure ? 'fails' : 'returns nothing'} without the others`;
}
