import { describe, expect, it } from 'vitest';
import { merge, missingShards } from '../../src/result/merge.js';
import type { Result } from '../../src/result/result.js';
import { failedPoint, sampleEnvironment, samplePoint, sampleResult } from './sample.js';

const at = (index: number, ns = 100) => samplePoint('a', ns, { index, params: { n: index } });
const indexes = (result: Result) => result.points.map(({ index }) => index);

function shard(number: number, changes: Partial<Result> = {}): Result {
  return sampleResult([at(number - 1), at(number + 2)], {
    sweep: { id: 'abc', shards: { count: 3, finished: [number] } },
    environments: [sampleEnvironment({ node: `n${number % 2}` })],
    ...changes,
  });
}

describe('merging shards', () => {
  it('restores declared order, and each point keeps its environment', () => {
    const merged = merge(shard(3), shard(1), shard(2));
    expect(indexes(merged)).toEqual([0, 1, 2, 3, 4, 5]);
    expect(merged.environments).toHaveLength(2);
    expect(merged.points.map((point) => merged.environments[point.environment].node).join()).toBe('n1,n0,n1,n1,n0,n1');
    expect(merged).toMatchObject({ complete: true, sweep: { id: 'abc', shards: { count: 3, finished: [1, 2, 3] } } });
  });

  it('names missing shards', () => {
    const merged = merge(shard(1), shard(3));
    expect([merged.complete, missingShards(merged)]).toEqual([false, [2]]);
    expect(merge(shard(1)).complete).toBe(false);
    expect(missingShards(sampleResult([]))).toEqual([]);
  });

  it('is unchanged by repeats, order or merging in stages', () => {
    const merged = merge(shard(1), shard(2), shard(3));
    expect(merge(shard(2), shard(1), shard(2), shard(3), merged)).toEqual(merged);
    expect(merge(shard(2), merge(shard(3), shard(1)))).toEqual(merged);
  });

  it('counts a point in two partial files once, preferring the one that succeeded', () => {
    const points = [at(0, 50), failedPoint('a', { index: 3, params: { n: 3 } })];
    const partial = shard(1, { points, complete: false, sweep: { id: 'abc', shards: { count: 3, finished: [] } } });
    expect(merge(partial, shard(1)).points.map(({ wall }) => wall?.estimate)).toEqual([50, 100]);
  });

  it('refuses other definitions and other splits', () => {
    const other = (id: string, count: number) => shard(2, { sweep: { id, shards: { count, finished: [2] } } });
    expect(() => merge(shard(1), other('xyz', 3))).toThrow(/results 1 and 2.*different definitions.*abc and xyz/);
    expect(() => merge(shard(1), other('abc', 4))).toThrow(/3 shards and the other into 4/);
  });

  it('leaves its arguments alone', () => {
    const parts = [shard(2), shard(1)];
    merge(...parts);
    expect(parts).toEqual([shard(2), shard(1)]);
  });

  it('joins more points than a call can take arguments', () => {
    const point = at(0);
    const part = (number: number) =>
      shard(number, { points: Array.from({ length: 70_000 }, (_, i) => ({ ...point, index: i * 3 + number - 1 })) });
    const { points } = merge(part(2), part(3), part(1));
    expect(points).toHaveLength(210_000);
    expect(points.every(({ index }, i) => index === i)).toBe(true);
  });
});

describe('merging other results', () => {
  const node = sampleResult([at(0), at(1)], { sweep: { id: 'one' } });
  const bun = { ...node, sweep: { id: 'two' }, environments: [sampleEnvironment({ runtime: 'bun' })] };

  it('puts different sweeps one after another, with no sweep of their own', () => {
    const merged = merge(node, bun);
    expect(merged.points.map(({ index, environment }) => `${environment}:${index}`).join()).toBe('0:0,0:1,1:0,1:1');
    expect(merged).not.toHaveProperty('sweep');
    expect([merged.complete, merge(node, { ...bun, complete: false }).complete]).toEqual([true, false]);
  });

  it('counts a file given twice once, even inside an earlier join', () => {
    const plain = sampleResult([at(0), at(0)]);
    expect(merge(plain, structuredClone(plain))).toEqual(plain);
    expect(merge(merge(node, bun), structuredClone(node))).toEqual(merge(node, bun));
  });

  it('keeps both of two whole runs of one definition', () => {
    expect(indexes(merge(node, { ...node, points: [at(0, 101), at(1, 99)] }))).toEqual([0, 0, 1, 1]);
  });

  it('explains a call with no results, or with a list', () => {
    expect(() => merge()).toThrow('at least one result');
    expect(() => merge([node] as never)).toThrow('merge(...results)');
  });
});
