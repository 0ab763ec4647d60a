// A history from results that were saved at several commits, as a nightly job's are.
import { groupBy } from '../result/group.js';
import { createResult, type Environment, type Point, type Result } from '../result/result.js';
import { compare } from './compare.js';
import {
  type History,
  type HistoryCommit,
  largestFirst,
  type PointName,
  pointKey,
  type Series,
  type Step,
} from './history-types.js';
import { timeOf } from './match-points.js';

/** A result with the commit that it was measured at. */
export interface Dated {
  commit: HistoryCommit;
  result: Result;
}

/** A point in one of the results. */
interface Sighting {
  hash: string;
  point: Point;
  environment: Environment;
}

const THRESHOLD = 0.05;

const ASPECTS: Record<string, (environment: Environment) => string> = {
  machine: ({ cpu, cores, os }) => [cpu, cores && `${cores} cores`, os].filter(Boolean).join(', '),
  runtime: ({ runtime, version, nodeEnv }) =>
    [runtime, version, nodeEnv && `with NODE_ENV=${nodeEnv}`].filter(Boolean).join(' '),
};

/** What differs between two sets of environments; empty where nothing does. */
function differenceOf(...sides: [Environment[], Environment[]]): string {
  const changes = Object.entries(ASPECTS).flatMap(([aspect, describe]) => {
    const [before, after] = sides.map(
      (own) => [...new Set(own.map(describe))].sort().join(' and ') || 'an unknown one',
    );
    return before === after ? [] : [`the ${aspect} changed from ${before} to ${after}`];
  });
  return changes.join('; ');
}

function nameOf({ point, environment }: Sighting): PointName {
  return { benchmark: point.benchmark, case: point.case, params: point.params, runtime: environment.runtime };
}

/** The steps between each sighting and the next. They are judged as one comparison, to share its chance of a false one. */
function stepsIn(series: Sighting[][]): Step[] {
  const pairs = series
    .map((sightings) => sightings.filter(({ point }) => timeOf(point)))
    .flatMap((timed) => timed.slice(1).map((after, i) => [timed[i], after]))
    .filter(([before, after]) => !differenceOf([before.environment], [after.environment]));
  const [baseline, current] = [0, 1].map((side) => {
    const points = pairs.map((pair, i) => ({ ...pair[side].point, case: String(i), environment: 0 }));
    return createResult(
      pairs.slice(0, 1).map(([{ environment }]) => environment),
      points,
      true,
    );
  });
  return compare(baseline, current, { threshold: THRESHOLD }).rows.flatMap((row): Step[] => {
    const { verdict, ratio, interval, baselineNs, currentNs } = row;
    const [, after] = pairs[Number(row.case)];
    if ((verdict !== 'slower' && verdict !== 'faster') || !ratio || !baselineNs || !currentNs) return [];
    return [{ ...nameOf(after), commits: [after.hash], ratio, interval, baselineNs, currentNs }];
  });
}

function seriesOf(sightings: Sighting[]): Series {
  return {
    ...nameOf(sightings[0]),
    compared: sightings.filter(({ point }) => timeOf(point)).length > 1,
    levels: sightings.flatMap(({ hash, point }) => {
      const wall = timeOf(point);
      return wall ? [{ from: hash, to: hash, timeNs: wall.estimate, interval: wall.interval }] : [];
    }),
    failures: sightings.flatMap(({ hash, point: { status, error } }) =>
      status === 'ok' ? [] : [{ commit: hash, reason: error?.message ?? status }],
    ),
  };
}

/** The history of results at different commits, the oldest first. Times are not compared across a change of machine. */
export function historyOfResults(dated: Dated[], warnings: string[]): History {
  const sightings = dated.flatMap(({ commit: { hash }, result: { points, environments } }) => {
    const own = points
      .filter(({ refined }) => !refined)
      .map((point) => ({ hash, point, environment: environments[point.environment] }));
    const keyOf = (one: Sighting): string => pointKey(nameOf(one));
    return groupBy(own, keyOf).flatMap((alike) => alike.map((one, i) => ({ ...one, key: keyOf(one) + i })));
  });
  const series = groupBy(sightings, ({ key }) => key);
  return {
    commits: dated.map(({ commit, result }, i) => {
      const environmentChange = i > 0 && differenceOf(dated[i - 1].result.environments, result.environments);
      return environmentChange ? { ...commit, environmentChange } : commit;
    }),
    steps: stepsIn(series).sort(largestFirst),
    drifts: [],
    unresolved: [],
    series: series.map(seriesOf),
    threshold: THRESHOLD,
    method: 'results',
    complete: true,
    warnings,
  };
}
