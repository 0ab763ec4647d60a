import { MAX_SHARDS } from './limits.js';
import type { Result } from './result.js';
import {
  describeFound,
  type Fields,
  integer,
  isFields,
  leaf,
  listOf,
  objectOf,
  orNull,
  recordOf,
  type Shape,
} from './shape.js';

const isText = (value: unknown) => typeof value === 'string';
const isFlag = (value: unknown) => typeof value === 'boolean';

function pointShape(environmentCount: number): Shape {
  const text = leaf('a string', isText);
  const number = leaf('a finite number', Number.isFinite);
  const duration = leaf('a finite number from 0 up', (value) => Number.isFinite(value) && (value as number) >= 0);
  const flag = leaf('true or false', isFlag);
  const count = integer('a whole number from 0 up', 0);
  const interval = leaf(
    'a pair [low, high]',
    (value) => Array.isArray(value) && value.length === 2 && value.every(Number.isFinite) && value[0] <= value[1],
  );
  const param = leaf(
    'a string, a finite number, a boolean or null',
    (value) => value === null || isText(value) || typeof value === 'boolean' || Number.isFinite(value),
  );
  const summary = { count, mean: number, sd: orNull(number), min: number, max: number };
  const quantiles = { median: number, p25: number, p75: number, p99: number };
  const wall = objectOf(
    { estimate: duration, interval: orNull(interval), samples: listOf(number), ...summary, ...quantiles },
    { processes: listOf(number), ratioMargin: duration },
  );
  const tail = { p50: duration, p90: duration, p95: duration, p99: duration, p999: duration, max: duration };
  const bin = leaf(
    'a pair [ns, calls]',
    (value) => Array.isArray(value) && value.length === 2 && value.every((part) => !duration(part)),
  );
  const place = { name: text, file: orNull(text), line: orNull(count) };
  const call = leaf(
    'a triple [depth, function, ns]',
    (value) =>
      Array.isArray(value) && value.length === 3 && !count(value[0]) && !count(value[1]) && !duration(value[2]),
  );
  const profile = objectOf(
    { functions: listOf(objectOf({ ...place, selfNs: duration, totalNs: duration })) },
    {
      samples: count,
      tree: listOf(call),
      allocations: orNull(listOf(objectOf({ ...place, bytes: duration }))),
      modules: listOf(objectOf({ file: orNull(text), selfNs: duration })),
      path: text,
    },
  );
  return objectOf(
    {
      benchmark: text,
      case: text,
      params: recordOf(param),
      environment: integer(`an index into environments, which has ${environmentCount}`, 0, environmentCount - 1),
      status: leaf('"ok", "error" or "timeout"', (value) => value === 'ok' || value === 'error' || value === 'timeout'),
      calls: count,
      wall: orNull(wall),
      cpu: orNull(objectOf({ estimate: number, user: number, system: number })),
      memory: orNull(objectOf({ allocated: orNull(number), peak: orNull(number), retained: orNull(number) })),
      outputs: leaf('an array', Array.isArray),
      metrics: recordOf(number),
      warnings: listOf(objectOf({ code: text, message: text })),
    },
    {
      index: count,
      command: text,
      baseline: flag,
      ranked: flag,
      mode: text,
      outputVaries: flag,
      firstCallNs: duration,
      observedNs: duration,
      sharedCore: objectOf({ share: duration, handling: text }),
      latency: orNull(objectOf({ count, ...tail })),
      histogram: listOf(bin),
      profile: orNull(profile),
      work: objectOf({}, { bytes: duration, items: duration }),
      units: recordOf(text),
      refined: objectOf({ parameter: text, after: count, drift: orNull(duration) }),
      rechecks: listOf(
        objectOf({ parameter: text, against: number, ratio: orNull(duration), interval: orNull(interval) }),
      ),
      error: objectOf({ phase: text, message: text }, { stack: text }),
    },
  );
}

function resultShape({ environments, sweep }: Fields): Shape {
  const text = leaf('a string', isText);
  const declared = isFields(sweep) && isFields(sweep.shards) ? sweep.shards.count : null;
  const shardCount = typeof declared === 'number' ? declared : 0;
  const shards = objectOf({
    count: integer(`a whole number from 1 to ${MAX_SHARDS}`, 1, MAX_SHARDS),
    finished: listOf(integer(`a shard number from 1 to ${shardCount}`, 1, shardCount)),
  });
  return objectOf(
    {
      version: integer('1', 1, 1),
      createdAt: text,
      complete: leaf('true or false', isFlag),
      environments: listOf(objectOf({ runtime: text })),
      points: listOf(pointShape(Array.isArray(environments) ? environments.length : 0)),
    },
    { sweep: objectOf({ id: text }, { shards, sources: recordOf(text), settings: recordOf(text) }) },
  );
}

function textsOf(record: unknown): Fields {
  return Object.fromEntries((isFields(record) ? Object.entries(record) : []).filter(([, text]) => isText(text)));
}

/** Other programs write results too, and know less of their machine: what they leave out is unknown, not wrong. */
function fillEnvironment(environment: Fields): void {
  for (const key of ['version', 'os', 'cpu']) if (!isText(environment[key])) environment[key] = null;
  for (const key of ['cores', 'clockResolutionNs', 'seed']) {
    if (!Number.isFinite(environment[key])) environment[key] = null;
  }
  for (const key of ['node', 'nodeEnv']) if (!isText(environment[key])) delete environment[key];
  environment.missing = textsOf(environment.missing);
  if (isFields(environment.notes)) environment.notes = textsOf(environment.notes);
}

/** Checks every field of a parsed result and returns it, typed. The error names the path of the first wrong field. */
export function validateResult(value: Fields, sourceName: string): Result {
  const mismatch = resultShape(value)(value);
  if (mismatch) {
    const { path, expected, found } = mismatch;
    throw new TypeError(`${sourceName}: ${path.slice(1)} must be ${expected}, but is ${describeFound(found)}`);
  }
  for (const environment of value.environments as Fields[]) fillEnvironment(environment);
  return value as unknown as Result;
}
