import type { Point, SharedCore } from '../../result/result.js';
import { formatPercent } from '../../result/units.js';
import { sum } from '../../stats/sum.js';
import { plural } from './phrases.js';

/** Interrupts alone spoil some of the probe's readings, so a smaller share than this says nothing. */
const LEAST_SHARE = 0.2;

/** One note on how much of a run was disturbed, and what was done about it. */
export function sharedCoreNotes(points: Point[]): string[] {
  const cores = points.flatMap(({ sharedCore }) => sharedCore ?? []);
  const share = sum(cores.map((core) => core.share)) / cores.length;
  const countOf = (handling: SharedCore['handling']): number =>
    cores.filter((core) => core.handling === handling).length;
  const [avoided, corrected, included] = [countOf('avoided'), countOf('corrected'), countOf('included')];
  if (!(share >= LEAST_SHARE)) return [];
  const sentences = [
    `Another thread may have shared the processor's core for ${formatPercent(share)} of the timed calls.`,
    avoided > 0 && `Those are left out of ${avoided === cores.length ? 'the times' : plural(avoided, 'time')}.`,
    corrected > 0 && `${plural(corrected, 'time')} had too few others, and got a correction and a wider interval.`,
    included > 0 && `${plural(included, 'time')} had to keep them, and got a wider interval.`,
  ];
  return [sentences.filter(Boolean).join(' ')];
}
