import type { ComparisonRow } from '../../analysis/types.js';
import type { CodePlace } from '../../result/result.js';
import { formatBytes, formatTime } from '../../result/units.js';
import { describeFunction } from './profile-text.js';

/** Past the first few, causes are small; the JSON has them. */
const MAX_CAUSES = 3;

function signed(change: number, format: (size: number) => string): string {
  return `${change < 0 ? '-' : '+'}${format(Math.abs(change))}`;
}

function nameCauses<Cause extends CodePlace>(causes: Cause[], changeOf: (cause: Cause) => string): string {
  return causes
    .slice(0, MAX_CAUSES)
    .map((cause) => `${changeOf(cause)} in ${describeFunction(cause)}`)
    .join(', ');
}

/** `+3.10 µs a call; +2.90 µs in merge (src/sort.ts:12)`. Null for a row without causes. */
export function describeCauses({
  causes,
  baselineNs,
  currentNs,
}: Pick<ComparisonRow, 'causes' | 'baselineNs' | 'currentNs'>): string | null {
  if (!causes || baselineNs === null || currentNs === null) return null;
  const named = nameCauses(causes, ({ changeNs }) => signed(changeNs, formatTime));
  const whole = `${signed(currentNs - baselineNs, formatTime)} a call`;
  return `${whole}; ${named || 'no one function stands out'}`;
}

/** How allocation changed, and where if that is known. Null where it did not. */
export function describeAllocation({
  allocated,
  allocationCauses = [],
}: Pick<ComparisonRow, 'allocated' | 'allocationCauses'>): string | null {
  if (!allocated) return null;
  const named = nameCauses(allocationCauses, ({ changeBytes }) => signed(changeBytes, formatBytes));
  const whole = `${formatBytes(allocated.baseline)} → ${formatBytes(allocated.current)} a call`;
  return named ? `${whole}; ${named}` : whole;
}
