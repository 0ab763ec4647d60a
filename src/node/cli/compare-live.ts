import { compare, compareTouched } from '../../analysis/compare.js';
import { withGaps } from '../../analysis/outcome.js';
import type { ConcludedComparison } from '../../analysis/types.js';
import { createResult, type Point, type Result } from '../../result/result.js';
import { findReach } from '../reach/reach-pass.js';
import { type GateSweep, openGateSweep } from '../runner/gate-sweep.js';
import { modulesOfSides } from '../runner/loaded-modules.js';
import { withoutFolder } from '../sides/copy-paths.js';
import { type BaselineFailure, isExcused, reviewFailures } from '../sides/review/baseline-failures.js';
import { changesIn } from '../sides/review/changed-files.js';
import { type Review, reviewBorrowedFiles, reviewSides } from '../sides/review/self-comparison.js';
import type { SideFile, Sides } from '../sides/sides.js';
import { benchOptionsOf } from './bench-options.js';
import { changedSubjects } from './compare-profiles.js';
import { type CompareFlags, outputComparison } from './comparison-output.js';
import { printPlan } from './dry-run.js';
import { measureLocally } from './measure-locally.js';
import { profileAndDeliver, succeededIn } from './profiling.js';
import { checkThresholds, thresholdsOf } from './thresholds.js';

function withReview(comparison: ConcludedComparison, { gaps, warnings }: Review): ConcludedComparison {
  return withGaps({ ...comparison, warnings: [...comparison.warnings, ...warnings] }, gaps);
}

/** Takes out of the baseline the points that failed there because they are new. Their failures join `failures`. */
function withoutExcused(points: Point[], sides: Sides, sweep: GateSweep, failures: Map<SideFile, string>): Point[] {
  const fileOf = new Map(sweep.points.map(({ index, entry }) => [index, sides.before[entry.file]]));
  return points.filter(({ index, status, error }) => {
    const file = fileOf.get(index as number) as SideFile;
    if (status === 'ok' || !isExcused(file)) return true;
    failures.set(file, error?.message ?? status);
    return false;
  });
}

/** Measures two sides in turns, delivers their comparison, and returns the exit status. */
export async function compareLive(sides: Sides, flags: CompareFlags, signal: AbortSignal): Promise<number> {
  const files = [...sides.before, ...sides.after];
  const options = await benchOptionsOf(
    files.map(({ path }) => path),
    flags,
    signal,
  );
  // The comparison itself says where outputs changed.
  options.overrides.flags.agree = false;
  const failures = new Map<SideFile, string>();
  const onUnloadable = (place: number, error: Error): void => {
    if (!files[place].history) throw error;
    failures.set(files[place], error.message);
  };
  const searched = new Set(files.flatMap((file) => (file.searched ? [file.path] : [])));
  const thresholds = thresholdsOf(flags.threshold);
  const timesAll = flags.all || flags.processes !== undefined;
  const sweep = await openGateSweep(
    { ...options, onUnloadable, searched },
    { files, oldFiles: sides.before.length },
    {
      ...thresholds,
      timeLimitMs: flags.timeLimit,
      findReach: timesAll
        ? undefined
        : (points, workplace, onDone) => findReach(points, changesIn(sides), workplace, onDone),
    },
  );
  checkThresholds(flags.threshold, sweep.points);
  if (flags.dryRun) {
    printPlan(sweep, options);
    return 0;
  }
  const reviewModules = (measured: boolean): Review =>
    reviewSides(sides, modulesOfSides(sweep.entries, sides.before.length), measured);
  const early = reviewModules(false);
  if (early.gaps.some(({ fatal }) => fatal)) {
    const nothing = createResult([], [], true);
    return outputComparison(
      withReview(
        { sides: sides.labels, ...compare(nothing, nothing, { ...flags, ...thresholds }), reasons: [], warnings: [] },
        early,
      ),
      flags,
    );
  }

  return measureLocally(sweep, flags, {
    signal,
    finish(result) {
      const [before, after] = sweep.split(result);
      const points = withoutExcused(before.points, sides, sweep, failures);
      const settings = { ...flags, ...thresholds, paired: true, sequential: flags.processes === undefined };
      const results: [Result, Result] = [{ ...before, points }, after];
      const selected = new Set(sweep.points.map(({ entry }) => files[entry.file].name));
      const failed = [...failures].flatMap(([file, message]): BaselineFailure[] =>
        selected.has(file.name)
          ? [{ file, message: sides.roots ? withoutFolder(message, sides.roots.before) : message }]
          : [],
      );
      const { unreached, borrowed = [] } = sweep.reach() ?? {};
      const reviews = [
        reviewModules(true),
        reviewBorrowedFiles(borrowed),
        reviewFailures(failed, points.length > 0 || !result.complete),
      ];
      const deliver = (comparison: ConcludedComparison) =>
        outputComparison({ sides: sides.labels, ...reviews.reduce(withReview, comparison), unreached }, flags);
      const timed = compareTouched(...results, settings, sweep.isUntouched);
      if (flags.profile === undefined) return deliver(timed);
      const layout = { points: succeededIn(result, sweep.points), isShared: sweep.isShared };
      return profileAndDeliver(
        changedSubjects(timed, results, sweep.points, sides),
        layout,
        options,
        flags,
        (addProfiles) =>
          deliver(compareTouched(addProfiles(results[0]), addProfiles(results[1]), settings, sweep.isUntouched)),
      );
    },
  });
}
