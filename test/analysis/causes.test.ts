import { describe, expect, it } from 'vitest';
import { compare } from '../../src/analysis/compare.js';
import { comparisonToMarkdown } from '../../src/report/formats/comparison-markdown.js';
import { toJSON } from '../../src/result/json.js';
import { parseResult } from '../../src/result/parse.js';
import { samplePoint, sampleResult } from '../result/sample.js';
import { profiledPoint } from '../result/sample-profile.js';

/** Through JSON, as saved results come. */
const comparePoints = (before, after) =>
  compare(...[before, after].map((point) => parseResult(toJSON(sampleResult([point])))));
const causesOf = (before, after) => comparePoints(profiledPoint(before), profiledPoint(after)).rows[0].causes;
const cause = (name, file, line, changeNs) => ({ name, file, line, changeNs: expect.closeTo(changeNs) });

describe('the causes of a change', () => {
  it('are the functions that moved its way, largest first, at their new lines', () => {
    const before = [
      ['a', 'x.js:1', 500],
      ['b', 'x.js:9', 300],
      ['gone', 'x.js:20', 200],
    ];
    const after = [
      ['a', 'x.js:31', 800],
      ['b', 'x.js:39', 300],
      ['fresh', 'y.js:2', 1200],
    ];
    expect(causesOf(before, after)).toEqual([cause('fresh', 'y.js', 2, 1200), cause('a', 'x.js', 31, 300)]);
    expect(causesOf(after, before)).toEqual([cause('fresh', 'y.js', 2, -1200), cause('a', 'x.js', 1, -300)]);
  });

  it('tell namesakes apart by their order, although each profile lacks one', () => {
    const lambda = (line, ns) => ['(anonymous)', `x.js:${line}`, ns];
    const before = [lambda(2, 5), lambda(10, 900), lambda(20, 100)];
    const after = [lambda(20, 900), lambda(30, 1100), lambda(45, 5)];
    expect(causesOf(before, after)).toEqual([cause('(anonymous)', 'x.js', 30, 1000)]);
  });

  it('prefer the same file, and follow a function to another', () => {
    const before = [
      ['parse', 'a/index.js:1', 100],
      ['parse', 'b/index.js:1', 900],
      ['moved', 'old.js:1', 1000],
    ];
    const after = [
      ['parse', 'a/index.js:1', 2100],
      ['parse', 'b/index.js:1', 900],
      ['moved', 'new.js:7', 1000],
    ];
    expect(causesOf(before, after)).toEqual([cause('parse', 'a/index.js', 1, 2000)]);
  });

  it('leave out what few samples cannot tell', () => {
    const [before, after] = [
      [500, 500],
      [1700, 700],
    ].map(([a, b]) =>
      profiledPoint([
        ['a', 'x.js:1', a],
        ['b', 'x.js:2', b],
      ]),
    );
    const names = () => comparePoints(before, after).rows[0].causes.map(({ name }) => name);
    expect(names()).toEqual(['a', 'b']);
    before.profile.samples = after.profile.samples = 50;
    expect(names()).toEqual(['a']);
  });

  it('are absent where nothing changed, and where a side has no profile, which is said', () => {
    const point = profiledPoint([['a', 'x.js:1', 500]]);
    expect(comparePoints(point, point).rows[0]).not.toHaveProperty('causes');
    const { rows, warnings } = comparePoints(point, samplePoint('set', 5000));
    expect(rows[0]).not.toHaveProperty('causes');
    expect(warnings).toEqual([expect.stringContaining('Only one side was profiled')]);
    expect(comparePoints(samplePoint('set', 500), samplePoint('set', 5000)).warnings).toEqual([]);
  });

  it('include those of allocation, and are text in Markdown', () => {
    const [before, after] = [1000, 9000].map((size) => {
      const point = profiledPoint([['<b>*x*', 'x.js:1', size]], { memory: { allocated: size, peak: 0, retained: 0 } });
      point.profile.allocations = [{ name: 'copy', file: 'x.js', line: 4, bytes: size }];
      return point;
    });
    const text = comparisonToMarkdown(comparePoints(before, after));
    expect(text).toContain('+8.00 µs a call; +8.00 µs in &lt;b&gt;\\*x\\* (x.js:1)');
    expect(text).toContain('1.00 kB → 9.00 kB a call; +8.00 kB in copy (x.js:4)');
  });
});
