import fc from 'fast-check';
import { Window } from 'happy-dom';
import { describe, expect, it } from 'vitest';
import type { Comparison } from '../../../src/analysis/types.js';
import { renderReport } from '../../../src/report/html/index.js';
import type { Point, Result } from '../../../src/result/result.js';
import { failedPoint, sampleEnvironment, sampleLatency, samplePoint, sampleResult } from '../../result/sample.js';
import { dedupePoints, SHAPES } from './shapes.js';

const document = new Window().document as unknown as Document;

function render(subject: Result | Comparison) {
  const element = document.createElement('div');
  renderReport(subject, element);
  const root = element.firstElementChild?.shadowRoot as ShadowRoot;
  const all = (selector: string) => [...root.querySelectorAll<HTMLElement>(selector)];
  const texts = (selector: string) => all(selector).map(({ textContent }) => textContent);
  const press = (text: string) => all('button')[texts('button').findIndex((each) => each.startsWith(text))].click();
  return { element, root, all, texts, press };
}

describe('renderReport in a simulated DOM that has no globals', () => {
  it.each([
    ['one point', ['Wall time'], []],
    ['no numeric parameter', ['Wall time by case'], ['kind=unique', 'kind=repeats']],
    ['one numeric parameter', ['Wall time against n'], []],
    ['five runtimes', ['Wall time against n'], ['node', 'deno', 'bun', 'chromium', 'firefox']],
    [
      'two numeric parameters',
      ['Wall time against rows', 'Wall time over rows and columns'],
      ['columns=8', 'columns=32', 'columns=128', 'columns=512', 'naive', 'blocked'],
    ],
    ['nothing but a failure', [], []],
  ] as const)('chooses the charts and panels for %s', (shape, charts, panels) => {
    const { texts } = render(SHAPES[shape]());
    expect(texts('.controls + div h3')).toEqual(charts);
    expect(texts('figcaption')).toEqual(panels);
  });

  it('draws latency against throughput where calls were in flight, and only there', () => {
    const points = ['a', 'b'].flatMap((name) =>
      [1, 8, 64].map((concurrency) =>
        samplePoint(name, 1e7 / concurrency, { params: { concurrency }, latency: sampleLatency }),
      ),
    );
    const loaded = render(sampleResult(points.map((point) => ({ ...point, mode: 'concurrent' }))));
    expect(loaded.texts('.controls + div h3')).toContain('Latency against throughput');
    expect(loaded.all('.chart')[1].querySelectorAll('[aria-label=line] path')).toHaveLength(4);
    expect(render(sampleResult(points)).texts('h3')).not.toContain('Latency against throughput');
  });

  it('draws the shards of one runtime as one series', () => {
    const points = dedupePoints().map((point, i) => ({ ...point, environment: i % 2 }));
    const environments = [sampleEnvironment(), sampleEnvironment({ seed: 2 })];
    const { all } = render(sampleResult(points, { environments }));
    expect(all('.chart [aria-label=line] path')).toHaveLength(3);
    expect(all('.environments dl')).toHaveLength(1);
  });

  it('leads with findings and the first chart, and folds each kind of trouble into a line', () => {
    const { texts, all } = render(SHAPES.failures());
    expect(texts('h2')).toEqual(['Findings', 'Failures', 'Notes', 'dedupe', 'Warnings', 'Environment']);
    expect(
      all('.chart, .problem')
        .map(({ className }) => className)
        .join(),
    ).toMatch(/chart,problem$/);
    expect(texts('.problem:not([open]) summary').join()).toMatch(/boom.*took over 60000 ms.*raise maxTimeMs/);
  });

  it('plots the cost of an item against size', () => {
    const points = [10, 100, 1000].map((n) => samplePoint('a', 7 * n, { params: { n }, work: { items: n } }));
    const { texts, press } = render(sampleResult(points));
    press('Time an item');
    expect(texts('.controls + div h3')).toEqual(['Time an item against n']);
    expect(texts('td').filter((text) => text === '7.00 ns')).toHaveLength(3);
  });

  it('draws the tail of single calls, and shows no percentile of batches', () => {
    const histogram: Point['histogram'] = [
      [900, 4990],
      [50_000, 10],
    ];
    const single = render(
      sampleResult([samplePoint('a', 1000, { latency: sampleLatency, histogram, firstCallNs: 3e6 })]),
    );
    expect(single.texts('.tail text')).toEqual(expect.arrayContaining(['p50', 'p99', 'p99.9']));
    expect(single.texts('.detail dl div')).toEqual(expect.arrayContaining(['p99.99.00 µs', 'First call3.00 ms']));
    const batches = render(sampleResult([samplePoint('a', 1000)]));
    expect(batches.all('.tail')).toEqual([]);
    expect(batches.texts('.detail dt').join()).not.toMatch(/p\d|percentile|median/i);
  });

  it('labels the baseline, and gives each ratio its interval', () => {
    const { texts } = render(sampleResult([samplePoint('new', 40), samplePoint('old', 100, { baseline: true })]));
    expect(texts('td:nth-child(5), td:nth-child(6)')).toEqual(['0.40×', '±1.4%', 'baseline', '']);
    expect(texts('.findings li')[0]).toBe('new takes 0.40× as long as the baseline, old.');
  });

  it('switches the charts to another quantity', () => {
    const { texts, press } = render(SHAPES['one numeric parameter']());
    press('Allocated');
    expect(texts('.controls + div h3')).toEqual(['Allocated against n']);
    expect(texts('.chart text')).toContain('10 kB');
  });

  it('labels every measured value on a logarithmic axis', () => {
    const sizes = [4, 16, 64, 256, 1024, 4096];
    const { texts } = render(sampleResult(sizes.map((n) => samplePoint('set', n, { params: { n } }))));
    expect(texts('.chart [aria-label="x-axis tick label"] text')).toEqual(sizes.map(String));
  });

  it('hides a series from its legend entry', () => {
    const { all, press } = render(SHAPES['one numeric parameter']());
    press('filter');
    expect(all('.chart [aria-label=line] path')).toHaveLength(2);
  });

  it('sorts by value in both directions, with failures last, and then restores the order', () => {
    const points = [samplePoint('b', 900), failedPoint('x'), samplePoint('c', 2000), samplePoint('a', 50)];
    const { all, texts } = render(sampleResult(points));
    const orders = [1, 2, 3].map(() => {
      all('th button')[texts('th').indexOf('Wall time')].click();
      return texts('td:first-child').join('');
    });
    expect(orders).toEqual(['abcx', 'cbax', 'bxca']);
  });

  it('reaches every row of a long table', () => {
    const { all, press } = render(SHAPES['five runtimes']());
    expect(all('tbody tr')).toHaveLength(25);
    press('Show more rows');
    press('Show more rows');
    expect(all('tbody tr')).toHaveLength(105);
  });

  it('shows a comparison with its outcome, and the most pressing rows first', () => {
    const { texts } = render(SHAPES['a comparison']());
    expect(texts('.outcome')[0]).toMatch(/^Failed: 1 failed, 3 slower, 2 unresolved that look slower \(.*\), 3 faster/);
    expect(texts('td .badge').slice(0, 5)).toEqual(['failed', 'slower', 'slower', 'slower', 'faster']);
  });

  it('replaces an earlier report, and leaves the result as it was', () => {
    const { element } = render(SHAPES['one point']());
    const result = SHAPES['two numeric parameters']();
    renderReport(result, element);
    expect(element.children).toHaveLength(1);
    expect(element.firstElementChild?.shadowRoot?.querySelector('h1')?.textContent).toBe('transpose');
    expect(result).toEqual(SHAPES['two numeric parameters']());
  });

  it('says so when it is given no element', () => {
    expect(() => renderReport(SHAPES['one point'](), null as never)).toThrow('needs an element to draw in, not null');
  });

  it('draws every quantity of a ragged result without a broken number', () => {
    const number = fc.constantFrom(0, -3, 0.001, 1, 64, 1e9, 1e21);
    const value = fc.oneof({ arbitrary: number, weight: 6 }, fc.constantFrom(null, true, '', '1', 'red'));
    const point = fc
      .record({
        name: fc.constantFrom('', 'default', 'a'),
        params: fc.record({ n: value, constructor: number }, { requiredKeys: ['n'] }),
        ns: fc.constantFrom(null, 0, 0.3, 5e4),
        metrics: fc.record({ size: number }, { requiredKeys: [] }),
        fails: fc.nat(4),
      })
      .map(({ name, params, ns, metrics, fails }) => {
        const changes = { params, metrics, cpu: null, memory: null, outputs: [], ...(ns === null && { wall: null }) };
        return fails === 0 ? failedPoint(name, { params }) : samplePoint(name, ns ?? 1, changes);
      });
    fc.assert(
      fc.property(fc.array(point, { maxLength: 6 }), (points) => {
        const { root, all } = render(sampleResult(points));
        for (const button of [undefined, ...all('.switcher button, input')]) {
          button?.click();
          expect(root.innerHTML.match(/.{0,80}(NaN|Infinity|undefined).{0,20}/)?.[0]).toBeUndefined();
        }
      }),
      { seed: 1, numRuns: 60 },
    );
  });
});
