import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { expect, it } from 'vitest';
import { benchmark } from '../../src/measure/benchmark.js';
import { toJSON } from '../../src/result/json.js';
import { merge } from '../../src/result/merge.js';
import { parseResult } from '../../src/result/parse.js';
import { samplePoint, sampleResult } from './sample.js';

const read = (path: string) => JSON.parse(readFileSync(new URL(path, import.meta.url), 'utf8'));
const conforms = new Ajv({ strict: true }).compile(read('../../schema/result.schema.json'));
const fixture = read('fixtures/version-1.json');

function* fieldsOf(parent: Record<string, unknown>, path = ''): Generator<[Record<string, unknown>, string, string]> {
  for (const [key, value] of Object.entries(parent)) {
    yield [parent, key, `${path}/${key}`];
    if (value && typeof value === 'object') yield* fieldsOf(value as Record<string, unknown>, `${path}/${key}`);
  }
}

function opens(text: string): boolean {
  try {
    return parseResult(text).format === 'sweepbench';
  } catch {
    return false;
  }
}

it('accepts the version 1 fixture and a merged result', () => {
  expect(conforms(fixture), JSON.stringify(conforms.errors)).toBe(true);
  expect(conforms(merge(fixture, sampleResult([samplePoint('a', 1)])))).toBe(true);
});

it.each([
  { runs: 1 },
  { runs: 3 },
  { maxTimeMs: 20 },
  { runs: 3, latency: true, baseline: 'list', work: () => ({ items: 1 }) },
])('accepts a real result measured with %j', async (settings) => {
  const result = await benchmark({
    params: { n: [1, 100], label: ['a', null] },
    cases: {
      list: ({ n }) => new Array(n).fill(n),
      map: () => new Map([[1n, Number.NaN]]),
      fail: () => Promise.reject(1),
    },
    metrics: () => ({ one: 1 }),
    ...settings,
  });
  expect(conforms(JSON.parse(toJSON(result))), JSON.stringify(conforms.errors)).toBe(true);
  expect(parseResult(toJSON(result))).toEqual(result);
});

it('agrees with parseResult on every field that is removed or given another type', () => {
  const copy = structuredClone(fixture);
  for (const [parent, key, path] of fieldsOf(copy)) {
    // The reader forgives more in an environment than the schema promises.
    if (/^\/environments\/\d+\/(?!runtime)/.test(path)) continue;
    const original = parent[key];
    for (const wrong of Array.isArray(parent) ? ['text'] : [undefined, 'text', true]) {
      parent[key] = wrong;
      const text = JSON.stringify(copy);
      expect(opens(text), `${path} = ${wrong}`).toBe(conforms(JSON.parse(text)));
    }
    parent[key] = original;
  }
});
