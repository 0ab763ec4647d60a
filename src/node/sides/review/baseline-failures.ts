// Today's bench files run against the old code too, and may ask it for what it does not have yet.
import type { Gap } from '../../../analysis/outcome.js';
import type { SideFile } from '../sides.js';
import type { Review } from './self-comparison.js';

/** A bench file that could not load against the baseline, or some of whose points failed there. */
export interface BaselineFailure {
  file: SideFile;
  message: string;
}

/** Whether a file's failure on the baseline shows that its points are new. An unchanged file ran there once. */
export function isExcused({ history }: SideFile): boolean {
  return history === 'new' || history === 'changed';
}

/** What such failures mean for the outcome. `compared` says whether any point was compared in spite of them. */
export function reviewFailures(failures: BaselineFailure[], compared: boolean): Review {
  const warnings = failures
    .filter(({ file }) => isExcused(file))
    .map(({ file, message }) => `What of ${file.name} cannot run against the baseline counts as added: ${message}`);
  const gaps: Gap[] = failures
    .filter(({ file }) => !isExcused(file))
    .map(({ file, message }) => ({
      reason: `${file.name} is unchanged, but cannot load against the baseline: ${message}`,
    }));
  if (!compared && failures.some(({ file }) => file.history !== 'new')) {
    gaps.unshift({
      reason: 'No point could be compared: the baseline had bench files, and none of them runs against it now.',
      fatal: true,
    });
  }
  return { gaps, warnings };
}
