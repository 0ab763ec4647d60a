import { expect, it } from 'vitest';
import { resultNotes } from '../../../src/report/text/notes.js';
import type { Result } from '../../../src/result/result.js';
import { sampleEnvironment, samplePoint, sampleResult } from '../../result/sample.js';

const notesOf = (changes: Partial<Result>) => resultNotes(sampleResult([samplePoint('a', 1)], changes));
const split = (count: number, ...finished: number[]) => ({ id: 'a', shards: { count, finished } });

it('has nothing to say of a sound result', () => {
  expect(notesOf({})).toEqual([]);
});

it('names an interrupted sweep, missing shards and a lone shard', () => {
  expect(notesOf({ complete: false })[0]).toContain('incomplete');
  expect(notesOf({ complete: false, sweep: split(900, 2, 5) })[0]).toContain(
    'shards 1, 3, 4, 6-900 of 900 are missing',
  );
  expect(notesOf({ sweep: split(2, 1) })[0]).toContain('one part of a sweep: shard 2 of 2 is missing');
});

it('warns of shards on different machines, but not of equal nodes', () => {
  const on = (other: object) =>
    notesOf({ sweep: split(2, 1, 2), environments: [sampleEnvironment(), sampleEnvironment(other)] });
  expect(on({ cpu: 'Other CPU' })[0]).toMatch(/Shards ran on different machines.*Example CPU.*Other CPU/);
  expect(on({ node: 'n2', seed: 9, clockResolutionNs: 40 })).toEqual([]);
});

it('says once why figures are missing', () => {
  const missing = { cpu: 'no clock', allocated: 'no probe', peak: 'no probe', retained: 'no probe' };
  const firefox = sampleEnvironment({ runtime: 'firefox', missing });
  const bare = { ...samplePoint('a', 100), cpu: null, memory: null };
  expect(notesOf({ environments: [firefox, firefox], points: [bare] })).toEqual([
    'No reading of CPU time in firefox: no clock.',
    'No reading of allocated, peak or retained memory in firefox: no probe.',
  ]);
  expect(notesOf({ environments: [firefox], points: [bare, samplePoint('b', 100)] })[0]).toBe(
    'No reading of CPU time for some points in firefox: no clock.',
  );
});
