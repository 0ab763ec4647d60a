/** Profiles as people read them, shared by the terminal, Markdown and the page. */
import { groupBy } from '../../result/group.js';
import { describeParams } from '../../result/params.js';
import type { CodePlace, Point, Profile, Result } from '../../result/result.js';
import { formatBytes, formatTime } from '../../result/units.js';
import { plural, visibleName } from './phrases.js';
import { printable } from './printable.js';
import { seriesNames } from './series.js';
import { clip } from './width.js';

/** A point that has a profile. */
export type ProfiledPoint = Point & { profile: Profile };

/** A line of a profile's summary. */
export interface ProfileLine {
  share: string;
  amount: string;
  place: CodePlace;
}

/** The top of one point's profile. */
export interface ProfileSummary {
  title: string;
  lines: ProfileLine[];
}

/** Stands in the place of a share, on a line about memory. */
export const ALLOCATES = 'allocates';

/** A glance takes in this many functions and sites, of this many points. */
const MOST_FUNCTIONS = 5;
const MOST_SITES = 2;
const MOST_POINTS = 12;

/** Less than this is not where the time or the memory goes. */
const LEAST_SHARE = 0.01;

/** A regular expression's "name" is its whole text. */
const MOST_NAME_WIDTH = 60;

export function isProfiled(point: Point): point is ProfiledPoint {
  return Boolean(point.profile);
}

/** The time that a profile's functions are shares of. */
export function profiledNs({ wall, profile }: ProfiledPoint): number {
  return wall?.estimate || profile.functions.reduce((sum, { selfNs }) => sum + selfNs, 0) || 1;
}

/** A share in whole percents, which is as well as sampling knows it. */
export function formatShare(share: number): string {
  return share > 0 && share < 0.005 ? '<1%' : `${Math.round(share * 100)}%`;
}

/** A function's name, of a length that fits a line. */
export function functionName({ name }: CodePlace): string {
  return clip(printable(visibleName(name)), MOST_NAME_WIDTH);
}

/** `src/sort.ts:12`; empty for a function of the engine's own. A package's file goes by the package. */
export function describePlace({ file, line }: CodePlace): string {
  return file === null ? '' : `${file.replace(/^.*(?=node_modules\/)/s, '')}${line === null ? '' : `:${line}`}`;
}

/** `merge (src/sort.ts:12)`. */
export function describeFunction(place: CodePlace): string {
  return place.file === null ? functionName(place) : `${functionName(place)} (${describePlace(place)})`;
}

/** A first call's modules, in the form of functions; undefined for any other profile. */
export function modulesOf({ modules }: Profile): (CodePlace & { selfNs: number })[] | undefined {
  return modules?.map(({ file, selfNs }) => {
    return { name: file ? '(module)' : '(the runtime)', file, line: null, selfNs };
  });
}

function linesOf(point: ProfiledPoint): ProfileLine[] {
  const { allocations } = point.profile;
  const functions = modulesOf(point.profile) ?? point.profile.functions;
  const wholeNs = profiledNs(point);
  const dearest = functions.filter(({ selfNs }) => selfNs >= LEAST_SHARE * wholeNs).slice(0, MOST_FUNCTIONS);
  const allBytes = (allocations ?? []).reduce((sum, { bytes }) => sum + bytes, 0);
  const sites = (allocations ?? []).filter(({ bytes }) => bytes >= LEAST_SHARE * allBytes).slice(0, MOST_SITES);
  return [
    ...dearest.map((place) => ({
      share: formatShare(place.selfNs / wholeNs),
      amount: formatTime(place.selfNs),
      place,
    })),
    ...sites.map((place) => ({ share: ALLOCATES, amount: formatBytes(place.bytes), place })),
  ];
}

/** The top of each profile or, where those are many, of each case's last; and a sentence on those that are left out. */
export function summarizeProfiles(result: Result): { summaries: ProfileSummary[]; rest: string[] } {
  const series = seriesNames(result);
  const profiled = result.points.filter(isProfiled);
  const cases = groupBy(profiled, (point) => JSON.stringify([point.benchmark, point.case, series[point.environment]]));
  const shown = profiled.length > MOST_POINTS ? cases.flatMap((points) => points.slice(-1)) : profiled;
  const summaries = shown.map((point) => {
    const params = describeParams(point.params);
    const name = `${visibleName(point.benchmark)}${point.case === 'default' ? '' : `/${visibleName(point.case)}`}`;
    const runtime = new Set(series).size > 1 ? ` in ${series[point.environment]}` : '';
    return { title: `${name}${params && ` (${params})`}${runtime}`, lines: linesOf(point) };
  });
  const others = profiled.length - shown.length;
  return {
    summaries,
    rest: others > 0 ? [`The JSON and the HTML report have ${plural(others, 'more profile')}.`] : [],
  };
}
