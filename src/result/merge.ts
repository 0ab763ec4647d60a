import { groupBy } from './group.js';
import { alignUnits } from './metric-units.js';
import { paramsKey } from './params.js';
import type { Environment, Point, Result, SweepIdentity } from './result.js';
import { isFields } from './shape.js';

/** A point with its environment in hand, since indexes mean nothing outside their own result. */
interface Entry {
  point: Point;
  environment: Environment;
  source: Result;
  /** Equal for the same case, parameters and place in the sweep, on the same runtime. */
  identity: string;
}

/** The shards, counted from 1, that a result does not hold whole. Empty for a sweep that was not split. */
export function missingShards(result: Result): number[] {
  const { count = 0, finished = [] } = result.sweep?.shards ?? {};
  const held = new Set(finished);
  return Array.from({ length: count }, (_, i) => i + 1).filter((shard) => !held.has(shard));
}

function assertOneSplit(results: Result[]): void {
  const shards = results.flatMap(({ sweep }, i) =>
    sweep?.shards ? [{ id: sweep.id, count: sweep.shards.count, place: i + 1 }] : [],
  );
  const [first] = shards;
  for (const other of shards) {
    const pair = `cannot merge results ${first.place} and ${other.place}`;
    if (other.id !== first.id) {
      throw new Error(
        `${pair}: they are shards of different definitions (sweeps ${first.id} and ${other.id}); run every shard from the same files and options`,
      );
    }
    if (other.count !== first.count) {
      throw new Error(
        `${pair}: one sweep was split into ${first.count} shards and the other into ${other.count}; give every shard the same N in --shard I/N`,
      );
    }
  }
}

const isWhole = (result: Result) => result.complete && !result.sweep?.shards;

/** What the parts of one sweep add up to. */
function joinProgress(parts: Result[]): { complete: boolean; sweep: SweepIdentity | undefined } {
  const whole = parts.find(isWhole);
  const split = parts.find((part) => part.sweep?.shards)?.sweep;
  if (whole || !split?.shards) return { complete: whole !== undefined, sweep: (whole ?? parts[0]).sweep };
  const { count } = split.shards;
  const finished = [...new Set(parts.flatMap((part) => part.sweep?.shards?.finished ?? []))].sort((a, b) => a - b);
  return { complete: finished.length === count, sweep: { ...split, shards: { count, finished } } };
}

/** One entry for each point of a sweep: the first that succeeded, else the first. */
function onceEach(entries: Entry[]): Entry[] {
  return groupBy(entries, (entry) => entry.identity).map(
    (copies) => copies.find((copy) => copy.point.status === 'ok') ?? copies[0],
  );
}

function joinEntries(parts: Result[], shared: (environment: Environment) => Environment): Entry[] {
  const entries = parts.flatMap((source) => {
    const environments = source.environments.map(shared);
    return source.points.map((point) => {
      const environment = environments[point.environment];
      const place = JSON.stringify([environment.runtime, point.index, point.benchmark, point.case]);
      return { point, environment, source, identity: place + paramsKey(point.params) };
    });
  });
  if (!parts[0].sweep) return entries;
  // Two whole runs are two measurements, not parts of one, so neither gives way to the other.
  const kept = parts.length > 1 && parts.filter(isWhole).length < 2 ? onceEach(entries) : entries;
  const place = ({ point }: Entry) => point.index ?? Number.MAX_SAFE_INTEGER;
  return kept.sort((a, b) => place(a) - place(b));
}

/** Maps equal environments, whatever the order of their keys, to one object. */
function environmentPool(): (environment: Environment) => Environment {
  const pool = new Map<string, Environment>();
  const sortKeys = (_key: string, value: unknown) =>
    isFields(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
  return (environment) => {
    const key = JSON.stringify(environment, sortKeys);
    const known = pool.get(key) ?? environment;
    pool.set(key, known);
    return known;
  };
}

/** Numbers environments in order of use, and drops measurements that an earlier result has already given. */
function renumber(entries: Entry[]): { environments: Environment[]; points: Point[] } {
  const numbers = new Map<Environment, number>();
  const firstSource = new Map<string, Result>();
  const points: Point[] = [];
  for (const { point, environment, source, identity } of entries) {
    const number = numbers.get(environment) ?? numbers.size;
    numbers.set(environment, number);
    const measurement = `${number} ${point.status} ${point.calls} ${point.wall?.estimate} ${identity}`;
    if ((firstSource.get(measurement) ?? source) !== source) continue;
    firstSource.set(measurement, source);
    points.push({ ...point, environment: number });
  }
  return { environments: [...numbers.keys()], points };
}

/**
 * Joins results into one, leaving them unchanged. Parts of one sweep come out in declared order with each point once,
 * and are `complete` when every shard is there. Other results follow one another. Each metric gets one unit. Throws
 * where shards are of different definitions or splits.
 */
export function merge(...results: Result[]): Result {
  if (results.length === 0) throw new RangeError('merge needs at least one result');
  const stranger = results.findIndex((result) => result?.format !== 'sweepbench');
  if (stranger >= 0) {
    throw new TypeError(`argument ${stranger + 1} of merge is not a result; spread a list, as in merge(...results)`);
  }
  assertOneSplit(results);
  const sweeps = groupBy(new Set(results), (result) => result.sweep?.id ?? result);
  const shared = environmentPool();
  const { environments, points } = renumber(sweeps.flatMap((parts) => joinEntries(parts, shared)));
  const progress = sweeps.map(joinProgress);
  const { sweep: _, source: _source, environments: _environments, points: _points, ...first } = results[0];
  // What is left of a shard that was killed has no record of its commit.
  const sources = results.flatMap(({ source, complete }) => (source || complete ? [source] : []));
  const source = sources.every((own) => own?.commit === sources[0]?.commit) && sources[0];
  return {
    ...first,
    createdAt: results.map(({ createdAt }) => createdAt).sort()[results.length - 1],
    complete: progress.every(({ complete }) => complete),
    ...(progress.length === 1 && progress[0].sweep && { sweep: progress[0].sweep }),
    ...(source && { source: { ...source, dirty: sources.some((own) => own?.dirty) } }),
    environments: [...new Set([...environments, ...results.flatMap((result) => result.environments.map(shared))])],
    points: alignUnits(points),
  };
}
