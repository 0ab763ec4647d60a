import { groupBy } from '../../result/group.js';
import { paramsKey } from '../../result/params.js';
import type { BenchPoint, Entry } from './catalogue.js';

/** One point as the two sides of a comparison have it. At least one of them does. */
export interface Counterparts {
  before?: BenchPoint;
  after?: BenchPoint;
}

/** The bench files of a comparison as they were listed: the baseline's `oldFiles` come first. */
export interface ListedFiles {
  files: { name: string }[];
  oldFiles: number;
}

/** The points that some counterparts have, the baseline's first. */
export function sidesOf({ before, after }: Counterparts): BenchPoint[] {
  return [before, after].filter((point) => point !== undefined);
}

/** Adds the file to a benchmark's name where one side has that name in several files, so that points cannot be mixed up. */
export function nameApart(points: BenchPoint[], { files, oldFiles }: ListedFiles): BenchPoint[] {
  const entries = new Set(points.map((point) => point.entry));
  const isAmbiguous = (namesakes: Entry[]): boolean => new Set(namesakes.map(({ file }) => file)).size > 1;
  const groups = groupBy(entries, ({ listing, file }) => `${file < oldFiles} ${listing.name}`);
  const ambiguous = new Set(groups.filter(isAmbiguous).map(([{ listing }]) => listing.name));
  return points.map((point) => {
    const { listing, file } = point.entry;
    return {
      ...point,
      benchmark: ambiguous.has(listing.name) ? `${listing.name} (${files[file].name})` : listing.name,
    };
  });
}

/** Pairs the two sides' points as `compare` will pair their results. */
export function findCounterparts(points: BenchPoint[], { oldFiles }: ListedFiles): Counterparts[] {
  const groups = groupBy(points, ({ entry, benchmark, case: name, params }) =>
    JSON.stringify([entry.runtime.name, benchmark, name, paramsKey(params)]),
  );
  return groups.flatMap((group) => {
    const [befores, afters] = [true, false].map((old) => group.filter(({ entry }) => entry.file < oldFiles === old));
    return Array.from({ length: Math.max(befores.length, afters.length) }, (_, i) => ({
      before: befores[i],
      after: afters[i],
    }));
  });
}
