import { Window } from 'happy-dom';
import { describe, expect, it } from 'vitest';
import { toMarkdown } from '../../src/report/formats/markdown.js';
import { toTable } from '../../src/report/formats/table.js';
import { renderReport } from '../../src/report/html/index.js';
import { sampleResult } from '../result/sample.js';
import { profiledPoint } from '../result/sample-profile.js';

/** The library draws in later frames. */
const PATIENT = { timeout: 30_000 };

const ODD = '<img src=x>\u001b[2J';

const sweep = (sizes) =>
  sampleResult(
    sizes.map((n) =>
      profiledPoint(
        [
          ['scan', 'src/a.ts:3', 90 * n],
          [ODD, 'src/a.ts:9', n * n],
          ['(garbage collector)', null, 9 * n],
        ],
        { params: { n } },
      ),
    ),
  );

function render(result) {
  const element = new Window().document.createElement('div');
  renderReport(result, element);
  const all = (selector) => [...element.firstElementChild.shadowRoot.querySelectorAll(selector)];
  return { all, texts: (selector) => all(selector).map(({ textContent }) => textContent) };
}

describe('profiles in text', () => {
  it('list the dearest functions, with names as text', () => {
    const table = toTable(sweep([1]));
    expect(table).toMatch(
      / {2}dedupe\/set \(n=1\)\n +90% +90\.0 ns +scan +src\/a\.ts:3\n +9% +9\.00 ns +\(garbage collector\)\n/,
    );
    expect(table).not.toContain('\u001b');
    expect(toMarkdown(sweep([1]))).toContain('  - scan (src/a.ts:3): 90.0 ns, 90%');
    expect(toMarkdown(sweep([1]))).not.toContain('<img');
  });

  it("fit the width, and keep to each case's last point in a large sweep", () => {
    const table = toTable(sweep(Array.from({ length: 20 }, (_, i) => i + 1)), { width: 40 });
    expect(table.split('\n').filter((line) => line.length > 40)).toEqual([]);
    expect(table.match(/dedupe\/set \(n=\d+\)/g)).toEqual(['dedupe/set (n=20)']);
    expect(table).toMatch(/19\s+more\s+profiles/);
  });
});

describe('profiles in the page', () => {
  it("draw the chosen point's flame graph, with names as text", async () => {
    const { all, texts } = render(sweep([1, 901]));
    await expect
      .poll(() => texts('.d3-flame-graph-label'), PATIENT)
      .toEqual(['one call', 'scan', '<img src=x>\\u001b[2J', '(garbage collector)']);
    expect(all('img')).toEqual([]);
    await expect.poll(() => Number(all('.flame rect')[2].getAttribute('width')) / 960, PATIENT).toBeCloseTo(0.901);
  });

  it('say which shares grow along a parameter', () => {
    const sentences = (sizes) => render(sweep(sizes)).texts('.profile > p').filter(Boolean);
    expect(sentences([1, 30, 901])).toEqual([
      '<img src=x>\\u001b[2J (src/a.ts:9) grows from 1% at n=1 to 90% at n=901.',
    ]);
    expect(sentences([1, 2])).toEqual(["No function's share grows clearly."]);
  });

  it('bear a tree that another program got wrong', () => {
    const result = sweep([1]);
    result.points[0].profile.tree = [
      [3, 0, 5],
      [0, 99, 5],
      [1, 0, 5],
      [0, 0, 50],
    ];
    expect(render(result).all('.flame rect')).toHaveLength(2);
  });
});
