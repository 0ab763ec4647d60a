import { stripVTControlCharacters } from 'node:util';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { toTable } from '../../../src/report/formats/table.js';
import { widthOf } from '../../../src/report/text/width.js';
import { failedPoint, sampleEnvironment, samplePoint, sampleResult, sampleWall } from '../../result/sample.js';

const race = [samplePoint('set', 1000, { metrics: { kept: 7 } }), samplePoint('filter', 2500)];

describe('toTable', () => {
  it('shows cases under their parameters, with every figure in a readable unit', () => {
    expect(toTable(sampleResult(race)).split('\n')).toEqual([
      'node 22.1.0 on Example CPU, 4 cores, linux x64',
      '',
      'dedupe',
      '',
      'case         time    95%              ratio    95%   ops/s      CPU  allocated     peak  kept',
      '─────────────────────────────────────────────────────────────────────────────────────────────',
      'n=10',
      '├ set     1.00 µs  ±1.0%  ███▎      fastest         1.00 M  1.25 µs    2.00 kB  1.00 kB     7',
      '└ filter  2.50 µs  ±1.0%  ████████    2.50×  ±1.4%   400 k  3.13 µs    2.00 kB  1.00 kB     –',
    ]);
  });

  it('labels rows by their parameters where there is one case, and keeps alike values apart', () => {
    const table = toTable(sampleResult([1, '1'].map((n) => samplePoint('default', 5, { params: { n } }))));
    expect(table).toMatch(/^n=1 +5.00 ns.*\nn="1" +5.00 ns/m);
    expect(table).not.toMatch(/default|fastest/);
  });

  it.each([
    ['intervals overlap', [samplePoint('a', 100), samplePoint('b', 101)]],
    ['an interval is missing', [race[0], samplePoint('b', 1, { wall: { ...sampleWall(9), interval: null } })]],
    ['a rival was too quick for the clock', [...race, samplePoint('c', 1, { wall: null })]],
  ])('declares no winner where %s', (_reason, points) => {
    const table = toTable(sampleResult(points));
    expect(table).not.toContain('fastest');
    expect(table).toContain(points.some(({ wall }) => wall?.interval === null) ? '?1.00×' : '≈1.00×');
  });

  it('never ranks a failed point, even one with a time', () => {
    const table = toTable(sampleResult([...race, failedPoint('wrong', { wall: sampleWall(1) })]));
    expect(table).toMatch(/set .*fastest/);
    expect(table).toMatch(/wrong +error\n/);
    expect(table).toContain('error in call, 1 point\n    • wrong (n=10): boom');
  });

  it('puts runtimes side by side and ranks within each', () => {
    const environments = [sampleEnvironment(), sampleEnvironment({ runtime: 'bun' })];
    const points = [...race, samplePoint('set', 90, { environment: 1 }), samplePoint('filter', 30, { environment: 1 })];
    const table = toTable(sampleResult(points, { environments }));
    expect(table).toMatch(/node ─+ +bun ─+/);
    expect(table).toMatch(/set +1.00 µs +±1.0% +fastest +90.0 ns +±1.0% +3.00×/);
  });

  it('draws the shards of one sweep as one series', () => {
    const environments = [sampleEnvironment(), sampleEnvironment({ version: '22.2.0' })];
    const points = [race[0], { ...race[1], environment: 1 }];
    expect(toTable(sampleResult(points, { environments, sweep: { id: 'a' } }))).toMatch(/filter .*2.50×/);
    expect(toTable(sampleResult(points, { environments }))).toMatch(/node 22.1.0 ─* +node 22.2.0/);
  });

  it('folds 200 warnings of one code into a few lines, and marks their rows', () => {
    const points = Array.from({ length: 200 }, (_, n) =>
      samplePoint('a', 5, { params: { n }, warnings: [{ code: 'imprecise', message: `±${n}%; raise maxTimeMs` }] }),
    );
    const [rows, warnings] = toTable(sampleResult(points)).split('Warnings\n');
    expect(rows.match(/\[1\]/g)).toHaveLength(200);
    expect(warnings.split('\n')).toHaveLength(4);
    expect(warnings).toMatch(/imprecise, 200 points.*raise maxTimeMs.*198 more/s);
  });

  it('says a difference that every size has only once', () => {
    const points = [1, 2, 3].map((n) => {
      const warnings = [{ code: 'outputs-differ', message: `a differs from b at n=${n} ("<hr>" against "<hr />")` }];
      return samplePoint('a', 5, { params: { n }, warnings });
    });
    expect(toTable(sampleResult(points))).toMatch(
      /3 points\n.*and 1 more: a differs from b \("<hr>" against "<hr \/>"\)$/,
    );
  });

  it('points to --runtime where a global of another runtime is missing', () => {
    const tableOf = (message: string) =>
      toTable(sampleResult([failedPoint('a', { error: { phase: 'call', message } })]));
    expect(tableOf('document is not defined')).toContain('--runtime chromium');
    expect(tableOf("Can't find variable: Deno")).toContain('--runtime deno');
    expect(tableOf('myDocument is not defined')).not.toContain('--runtime');
  });

  it('says the same with colour as without', () => {
    const result = sampleResult([...race, failedPoint('wrong')]);
    expect(toTable(result, { color: true })).not.toBe(toTable(result));
    expect(stripVTControlCharacters(toTable(result, { color: true }))).toBe(toTable(result));
  });

  it('fits any width and lets no control character through, whatever the names', () => {
    const unit = fc.constantFrom('a', 'W', ' ', '日', '👩‍👩‍👧', 'e\u0301', '\n', '\x1b[2J', '\u202e', '|', '\t');
    const name = fc.string({ unit, maxLength: 120, size: 'max' });
    const names = fc.array(name, { minLength: 1, maxLength: 6 });
    const property = fc.property(
      names,
      names,
      name,
      fc.integer({ min: 40, max: 130 }),
      (cases, runtimes, text, width) => {
        const metrics = Object.fromEntries(cases.map((key) => [key, -1.23456e300]));
        const warnings = cases.map((code) => ({ code, message: text }));
        const points = runtimes.flatMap((_, environment) => {
          const common = { benchmark: text, params: { [text]: text }, environment, metrics, warnings };
          const failure = failedPoint('x', { ...common, error: { phase: text, message: text } });
          return [...cases.map((one, i) => samplePoint(one, 1000 ** i, common)), failure];
        });
        const environments = runtimes.map((runtime) => sampleEnvironment({ runtime, missing: { cpu: text } }));
        for (const line of toTable(sampleResult(points, { environments }), { width }).split('\n')) {
          expect(widthOf(line), line).toBeLessThanOrEqual(width);
          expect(line).not.toMatch(/[\p{Cc}\u202e]/u);
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 40 });
  });
});
