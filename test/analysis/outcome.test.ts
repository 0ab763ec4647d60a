import { expect, it } from 'vitest';
import { compare, comparisonToCSV, comparisonToMarkdown, comparisonToTable } from '../../src/index.js';
import { toHTML } from '../../src/report/html/index.js';
import { point, result } from './results.js';

const steady = point('a', { n: 1 }, 100);
const broken = { ...steady, status: 'error', wall: null, error: { phase: 'call', message: 'boom' } };
const vague = point('b', { n: 1 }, 125, { margin: 1 });
const allocating = (allocated) => result([{ ...steady, memory: { allocated, peak: null, retained: null } }]);
const shell = (command) => result([point(command, {}, 100)], { runtime: 'shell' });
const oneShard = { ...result([steady]), sweep: { id: 'x', shards: { count: 3, finished: [2] } } };

it.each([
  ['identical results', [steady], [steady]],
  ['a change that only adds benchmarks', [], [steady]],
  ['a point that was added beside one that was compared', [steady], [steady, vague]],
  ['a point that was removed beside one that was compared', [steady, vague], [steady]],
])('passes %s', (_, before, after) => {
  expect(compare(result(before), result(after))).toMatchObject({ outcome: 'passed', passed: true, reasons: [] });
});

it.each([
  ['a noisy point', result([steady, vague]), result([steady, vague]), /1 point cannot yet be placed/],
  ['an incomplete new side', result([steady]), { ...result([steady]), complete: false }, /is incomplete/],
  ['one shard', result([steady]), oneShard, /only 1 of 3 shards/],
  ['points that a partial baseline lacks', oneShard, result([steady, vague]), /may not be new/],
  ['a baseline that failed once', result([steady, broken]), result([steady, steady]), /failed at 1 point: "boom"/],
  ['no points at all', result([]), result([]), /Neither/],
])('is inconclusive about %s, and says why', (_, before, after, reason) => {
  expect(compare(before, after)).toMatchObject({
    outcome: 'inconclusive',
    passed: true,
    reasons: [expect.stringMatching(reason)],
  });
});

it.each([
  [
    'a renamed benchmark',
    result([steady]),
    result([{ ...steady, benchmark: 'c' }]),
    /benchmarks differ \("b" before, "c" now/,
  ],
  ['a renamed case', result([steady]), result([{ ...steady, case: 'z' }]), /cases differ/],
  ['a renamed axis', result([steady]), result([point('a', { size: 1 }, 100)]), /"n" before, "size" now/],
  ['other values', result([steady]), result([point('a', { n: 2 }, 100)]), /"n=1" before, "n=2" now/],
  ['an empty new side', result([steady]), result([]), /has no points/],
  ['a changed command', shell('./old'), shell('./new'), /--case-name/],
  ['a failed baseline', result([broken]), result([steady]), /baseline failed.*boom/],
  ['a baseline too quick for the clock', result([{ ...steady, wall: null }]), result([steady]), /too quick/],
])('does not pass %s, where nothing was compared', (_, before, after, cause) => {
  const { outcome, passed, reasons } = compare(before, after);
  expect({ outcome, passed }).toEqual({ outcome: 'inconclusive', passed: false });
  expect(reasons.join(' ')).toMatch(cause);
});

it('fails a regression whatever else is open', () => {
  const after = { ...result([point('a', { n: 1 }, 200), vague]), complete: false };
  expect(compare(result([steady, vague]), after)).toMatchObject({ outcome: 'failed', passed: false });
});

it.each([
  [1000, 1200, 'failed'],
  [1000, 1090, 'passed'],
  [1000, 100, 'passed'],
  [0, 48, 'passed'],
  [0, 80, 'failed'],
  [1000, null, 'inconclusive'],
])('gates allocation: from %d to %s bytes has %s', (before, after, outcome) => {
  expect(compare(allocating(before), allocating(after), { allocationThreshold: 0.1 }).outcome).toBe(outcome);
  expect(compare(allocating(before), allocating(after)).outcome).toBe('passed');
});

it('shows the allocation that failed, however wide the threshold for time is', () => {
  const comparison = compare(allocating(1000), allocating(1200), { threshold: 0.5, allocationThreshold: 0.1 });
  expect(comparisonToTable(comparison)).toMatch(/grew past.*1.00 kB → 1.20 kB.*Failed: 1 same; 1 allocating more/s);
  expect(() => compare(result([]), result([]), { allocationThreshold: -1 })).toThrow(/allocationThreshold must be/);
});

it.each([comparisonToTable, comparisonToMarkdown, comparisonToCSV, toHTML])(
  'gives the outcome and its reason in format %#',
  (render) => {
    const text = render(compare(result([steady]), oneShard));
    expect(text).toMatch(/Inconclusive\**: 1 same|,inconclusive,/);
    expect(text).toContain('only 1 of 3 shards');
    expect(text).not.toMatch(/Passed\**: /);
  },
);

it('does not say "Passed" of unresolved points in a comparison that was saved without an outcome', () => {
  const saved = (points) => ({ ...compare(result(points), result(points)), outcome: undefined, reasons: undefined });
  expect(comparisonToTable(saved([steady, vague]))).toContain('Inconclusive: ');
  expect(comparisonToTable(saved([steady]))).toContain('Passed: ');
});
