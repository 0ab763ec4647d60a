// `compare --profile`: profiles both sides of the points that changed.
import { matchPoints } from '../../analysis/match-points.js';
import type { Comparison, ComparisonRow } from '../../analysis/types.js';
import type { Point, Result } from '../../result/result.js';
import type { Subject } from '../profile/point-profile.js';
import type { Rebase } from '../profile/shares.js';
import type { BenchPoint } from '../runner/catalogue.js';
import { pathInProject } from '../sides/copy-paths.js';
import type { Sides } from '../sides/sides.js';

function hasChanged({ verdict, allocationExceeded }: ComparisonRow): boolean {
  return verdict === 'slower' || verdict === 'faster' || allocationExceeded === true;
}

/** Gives a side's files the paths that they have in the user's project: a copy's folder is gone in a moment. */
function rebaseOf({ roots, project }: Sides, side: 'before' | 'after'): Rebase {
  return (path) => (roots ? pathInProject(path, roots[side], project ?? roots.after) : path);
}

/** The points to profile, given the comparison of two results. */
export function changedSubjects(
  { rows }: Comparison,
  [before, after]: [Result, Result],
  points: BenchPoint[],
  sides: Sides,
): Subject[] {
  if (!after.complete) return [];
  const plannedAt = new Map(points.map((point) => [point.index, point]));
  const changed = matchPoints(before, after).filter((_, i) => hasChanged(rows[i]));
  const subjectOf = (timed?: Point) => ({
    timed: timed as Point,
    planned: plannedAt.get(timed?.index as number) as BenchPoint,
  });
  return [
    ...changed.map((match) => ({ ...subjectOf(match.before), suffix: 'baseline', rebase: rebaseOf(sides, 'before') })),
    ...changed.map((match) => ({ ...subjectOf(match.after), suffix: 'current', rebase: rebaseOf(sides, 'after') })),
  ];
}
