import { groupBy } from '../../../result/group.js';
import { paramsKey } from '../../../result/params.js';
import type { CodePlace } from '../../../result/result.js';
import { own } from '../../text/field-names.js';
import { isProfiled, type ProfiledPoint, profiledNs } from '../../text/profile-text.js';
import type { Row } from './rows.js';

/** A function as one chain of callers reached it. */
export interface CallNode {
  place: CodePlace;
  totalNs: number;
  children: CallNode[];
}

/** One function's share of a call at each value of a parameter. */
export interface ShareLine {
  place: CodePlace;
  shares: { value: number; share: number }[];
  /** Whether it ends clearly higher than it begins. */
  grows: boolean;
}

/** More lines than this cross too often to follow. */
const MOST_LINES = 6;

/** A function that never has this share is not drawn, and one that gains less has not grown. */
const LEAST_SHARE = 0.05;

/** Sampling alone seldom moves a share by this many standard errors. */
const STANDARD_ERRORS = 3;

/** A point's call tree under a root for the whole call. Entries that do not fit a tree are left out. */
export function callTreeOf(point: ProfiledPoint): CallNode {
  const { functions, tree = [] } = point.profile;
  const root: CallNode = {
    place: { name: 'one call', file: null, line: null },
    totalNs: profiledNs(point),
    children: [],
  };
  const callers = [root];
  for (const [depth, index, totalNs] of tree) {
    callers.length = Math.min(callers.length, depth + 1);
    if (!callers[depth] || !functions[index]) continue;
    const node = { place: functions[index], totalNs, children: [] };
    callers[depth].children.push(node);
    callers.push(node);
  }
  return root;
}

/** The profiled points that differ from one only in a numeric parameter, in its order. */
function pointsAlong(chosen: Row, rows: Row[], parameter: string): ProfiledPoint[] {
  const keyOf = ({ point, runtime }: Row) =>
    JSON.stringify([runtime, point.case, paramsKey({ ...point.params, [parameter]: null })]);
  const key = keyOf(chosen);
  return rows
    .filter((row) => typeof own(row.point.params, parameter) === 'number' && row.point.profile && keyOf(row) === key)
    .map(({ point }) => point)
    .filter(isProfiled)
    .sort((a, b) => Number(a.params[parameter]) - Number(b.params[parameter]));
}

/** How the dearest functions' shares move along a parameter, through a point; the one that gains most comes first. */
export function sharesAlong(chosen: Row, rows: Row[], parameter: string): ShareLine[] {
  const points = pointsAlong(chosen, rows, parameter);
  if (new Set(points.map(({ params }) => params[parameter])).size < 2) return [];
  const entries = points.flatMap((point) => point.profile.functions.map((fn) => ({ point, fn })));
  const lines = groupBy(entries, ({ fn }) => JSON.stringify([fn.name, fn.file, fn.line])).map((same) => {
    const shares = points.map((point) => ({
      value: point.params[parameter] as number,
      share: same.reduce((sum, entry) => sum + (entry.point === point ? entry.fn.selfNs : 0), 0) / profiledNs(point),
    }));
    const ends = [0, points.length - 1];
    const variances = ends.map(
      (i) => (shares[i].share * (1 - shares[i].share)) / (points[i].profile.samples ?? Infinity),
    );
    const gain = shares[ends[1]].share - shares[0].share;
    const grows = gain >= Math.max(LEAST_SHARE, STANDARD_ERRORS * Math.sqrt(Math.max(variances[0] + variances[1], 0)));
    return {
      place: same[0].fn,
      shares,
      grows,
      gain,
      peak: shares.reduce((most, { share }) => Math.max(most, share), 0),
    };
  });
  return lines
    .filter(({ peak }) => peak >= LEAST_SHARE)
    .sort((a, b) => Number(b.grows) - Number(a.grows) || b.peak - a.peak)
    .slice(0, MOST_LINES)
    .sort((a, b) => b.gain - a.gain);
}
