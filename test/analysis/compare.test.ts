import { describe, expect, it } from 'vitest';
import { compare } from '../../src/index.js';
import { combineProcesses } from '../../src/wasm/analysis.js';
import { seededRandom } from '../random.js';
import { point, result } from './results.js';

const failed = (name) => point(name, {}, 1, { status: 'error', wall: null, error: { phase: 'call', message: 'no' } });
const verdicts = (comparison) => Object.fromEntries(comparison.rows.map((row) => [row.case, row.verdict]));

it('gives each point a verdict, and the whole a geometric mean', () => {
  const names = ['slow', 'quick', 'equal', 'vague', 'broken', 'gone'];
  const before = result(names.map((name) => point(name, {}, 100)));
  const after = result([
    point('slow', {}, 200),
    point('quick', {}, 25),
    point('equal', {}, 100),
    point('vague', {}, 125, { margin: 1 }),
    failed('broken'),
    point('new', {}, 1),
  ]);
  const comparison = compare(before, after);
  expect(verdicts(comparison)).toEqual({
    slow: 'slower',
    quick: 'faster',
    equal: 'same',
    vague: 'unresolved',
    broken: 'failed',
    new: 'added',
    gone: 'removed',
  });
  expect(comparison).toMatchObject({ passed: false, geometricMean: expect.closeTo(0.625 ** 0.25) });
  expect(comparison.rows[0].ratio).toBe(2);
  expect(compare(before, before).passed).toBe(true);
});

it('matches parameters in any order, but not values that only print alike', () => {
  const { rows } = compare(
    result([point('a', { x: 1, y: 2 }, 1), point('b', { x: 1 }, 1)]),
    result([point('a', { y: 2, x: 1 }, 1), point('b', { x: '1' }, 1)]),
  );
  expect(rows.map((row) => row.verdict)).toEqual(['same', 'added', 'removed']);
});

it('shows changes in allocation and outputs, and warns of another machine or runtime', () => {
  const side = (allocated, output, environment) =>
    result([point('a', {}, 1, { memory: { allocated, peak: null, retained: null }, outputs: [output] })], environment);
  const { rows, warnings } = compare(side(1000, 1), side(2000, 2, { cpu: 'B', runtime: 'bun' }));
  expect(rows).toMatchObject([{ allocated: { baseline: 1000, current: 2000 }, outputsChanged: true }]);
  expect(warnings.join()).toMatch(/machines differ.*runtimes differ/);
  expect(compare(side(1000, 0.3), side(1010, 0.1 + 0.2))).toMatchObject({
    rows: [{ allocated: null, outputsChanged: false }],
    warnings: [],
  });
});

/** The share of 300 comparisons of 20 points that fail, where each process is off by `spread`. */
function failureRate({ processes, spread, slowdown = 1, ...options }) {
  const { normal } = seededRandom(11);
  function measure(i, factor) {
    const costsNs = Array.from({ length: processes }, () => 100 * factor * (1 + spread * normal()));
    if (processes === 1) return point('a', { i }, costsNs[0]);
    const [{ costNs, margin }] = combineProcesses([{ costsNs, margin: 0.01, spread: 0 }]);
    return point('a', { i }, costNs, { margin, processes: costsNs });
  }
  const side = (factor) => result(Array.from({ length: 20 }, (_, i) => measure(i, i === 0 ? factor : 1)));
  return (
    Array.from({ length: 300 }, () => compare(side(1), side(slowdown), options)).filter((c) => !c.passed).length / 300
  );
}

it.each([
  { processes: 1, spread: 0.025 },
  { processes: 5, spread: 0.08 },
  { processes: 3, spread: 0.02, paired: true, threshold: 0.01 },
])('fails identical code at most once in 20 with %o', (settings) => {
  expect(failureRate(settings)).toBeLessThanOrEqual(0.05);
});

it('catches one point that is 3% slower when both sides ran together', () => {
  expect(failureRate({ processes: 3, spread: 0.005, paired: true, threshold: 0.01, slowdown: 1.03 })).toBeGreaterThan(
    0.9,
  );
});

it('names a wrong threshold', () => {
  expect(() => compare(result([]), result([]), { threshold: '5%' })).toThrow(/threshold must be/);
});

it('finds a saved group that was called index under its present name, unless that is ambiguous', () => {
  const of = (benchmark, name, ns) => point(name, {}, ns, { benchmark });
  const before = result([of('index', 'a', 100), of('index #2', 'b', 100), of('other', 'c', 100)]);
  const after = result([of('sort', 'a', 200), of('one', 'b', 100), of('two', 'b', 100), of('renamed', 'c', 100)]);
  expect(compare(before, after).rows.map((row) => `${row.benchmark} ${row.verdict}`)).toEqual([
    'sort slower',
    'one added',
    'two added',
    'renamed added',
    'index #2 removed',
    'other removed',
  ]);
  const verdictsOf = (befores, afters) => compare(result(befores), result(afters)).rows.map((row) => row.verdict);
  const renamed = [of('sort', 'a', 100), of('sort #2', 'a', 300)];
  expect(verdictsOf([of('index', 'a', 100), of('index #2', 'a', 300)], renamed)).toEqual(['same', 'same']);
  const own = (benchmark) => ({ ...of(benchmark, 'a', 100), outputs: [1] });
  expect(verdictsOf([own('index')], [own('scan')])).toEqual(['added', 'removed']);
});

it('does not call a saved time slower that may only have shared its core', () => {
  const of = (ns, handling, margin) => {
    const made = point('a', {}, ns, { margin, processes: [ns, ns, ns], sharedCore: { share: 1, handling } });
    return result([{ ...made, wall: { ...made.wall, ratioMargin: 0.01 } }]);
  };
  expect(compare(of(100, 'avoided', 0.01), of(180, 'included', 1)).rows[0].verdict).toBe('unresolved');
  expect(compare(of(100, 'avoided', 0.01), of(180, 'avoided', 0.05)).rows[0].verdict).toBe('slower');
  const older = result([point('a', {}, 150)]);
  expect(compare(older, of(100, 'avoided', 0.01)).warnings.join()).toContain('Only the current result leaves out');
});

describe('a single sample', () => {
  const once = (ns) => result([point('a', {}, ns, { margin: Number.NaN })]);

  it.each([
    [2e4, 2e5, 'unresolved'],
    [2e5, 2e4, 'unresolved'],
    [2e9, 2e9, 'unresolved'],
    [2e9, 6e9, 'slower'],
    [6e9, 2e9, 'faster'],
  ])('of %d ns against one of %d is %s', (beforeNs, afterNs, verdict) => {
    for (const paired of [false, true]) {
      const { rows, warnings } = compare(once(beforeNs), once(afterNs), { paired });
      expect(rows).toMatchObject([{ verdict, interval: null }]);
      expect(/too few/.test(warnings.join())).toBe(verdict === 'unresolved');
    }
  });
});

describe('benchmarks of one name in two files', () => {
  const named = (...names) =>
    result(names.map((benchmark, i) => point('a', {}, 100 * 9 ** i, { benchmark, outputs: [1] })));
  const verdicts = (before, after) => compare(named(...before), named(...after)).rows.map(({ verdict }) => verdict);
  const APART = ['parse (a/x.bench.js)', 'parse (b/x.bench.js)'];

  it('match those of a result that did not tell them apart, or that was run from another folder', () => {
    expect(verdicts(['parse', 'parse'], APART)).toEqual(['same', 'same']);
    expect(verdicts(['parse (bench/a/x.bench.js)', 'parse (bench/b/x.bench.js)'], APART)).toEqual(['same', 'same']);
  });

  it('do not match those of other files', () => {
    expect(verdicts([APART[0], 'parse (c/x.bench.js)'], APART)).toEqual(['same', 'added', 'removed']);
  });
});

it('warns where a time leaves work out', () => {
  const undone = result([point('a', {}, 1, { warnings: [{ code: 'pending', message: '' }] })]);
  expect(compare(result([point('a', {}, 100)]), undone).warnings.join()).toContain('not in their time');
});
