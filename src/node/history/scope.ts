// Which points are followed: those of the newest commits at which today's bench files load.
import { join, relative } from 'node:path';
import type { HistoryCommit } from '../../analysis/history-types.js';
import { modulesOfSides } from '../runner/loaded-modules.js';
import type { Checkout, Checkouts } from '../sides/checkouts.js';
import { isOwn } from '../sides/project-files.js';
import type { BenchPoints, Followed } from './bench-points.js';

/** Where a file loads at none of this many, the fault is rather in it or in the flags. */
const MOST_TRIED = 5;

const ADVICE = 'If the benchmarks import built files, say how to build them, as in --build "npm run build".';

/** What there is to follow. */
export interface Scope {
  points: Followed[];
  /** The range, in which the last are skipped if nothing loads there. */
  commits: HistoryCommit[];
  /** How many of them are left without those. */
  count: number;
  /** Today's files that the benchmarks are made of. */
  benchFiles: string[];
  warnings: string[];
}

/** The ways in which the benchmarks may be blind to a commit, given the modules that they load at one. */
function blindSpots(modules: string[], carried: string[], { root }: Checkout, project: string): string[] {
  const borrowed = modules.find((path) => isOwn(project, path) && !isOwn(root, path));
  if (borrowed)
    return [
      `Every commit imports ${borrowed} from the working tree, so no change in it is seen. Import it by a relative path.`,
    ];
  return modules.some((path) => isOwn(root, path) && !carried.includes(relative(root, path)))
    ? []
    : [
        "The benchmarks load none of the project's code from outside their own files and folder, which are today's at every commit.",
      ];
}

/** Finds the points. `project` is the user's tree. */
export async function findScope(
  range: HistoryCommit[],
  checkouts: Checkouts,
  benchPoints: BenchPoints,
  project: string,
): Promise<Scope> {
  const found: Scope = { points: [], commits: [...range], count: 0, benchFiles: [], warnings: [] };
  const { carried } = checkouts;
  let lacking: [file: number, reason: string][] = [];
  for (let place = range.length - 1; place >= Math.max(range.length - MOST_TRIED, 1); place--) {
    const checkout = await checkouts.of(range[place].hash);
    const own = typeof checkout === 'string' ? undefined : await benchPoints.listAt(checkout);
    if (typeof checkout === 'string' || !own?.entries.length) {
      if (!found.count) found.commits[place] = { ...range[place], skipped: own?.failures[0][1] ?? String(checkout) };
      continue;
    }
    const { after: modules } = modulesOfSides(own.entries, 0);
    if (!found.count) {
      found.count = place + 1;
      found.warnings = blindSpots(modules, carried, checkout, project);
      found.benchFiles = carried.filter((path) => modules.includes(join(checkout.root, path)));
      lacking = own.failures;
    }
    const known = new Set(found.points.map(({ file }) => file));
    found.points.push(...own.points.filter(({ file }) => !known.has(file)));
    lacking = lacking.filter(([file]) => own.failures.some(([other]) => other === file));
    if (lacking.length === 0) break;
  }
  const warnings = found.count
    ? lacking.map(([, reason]) => `Left out, as it loads at none of the last commits: ${reason}`)
    : [`The bench files load at none of the last commits. ${ADVICE}`];
  return { ...found, warnings: [...found.warnings, ...warnings] };
}
