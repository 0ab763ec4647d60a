import { expect, it } from 'vitest';
import type { Comparison, ComparisonRow, Verdict } from '../../src/analysis/types.js';
import { comparisonToCSV } from '../../src/report/formats/comparison-csv.js';
import { comparisonToMarkdown } from '../../src/report/formats/comparison-markdown.js';
import { comparisonToTable } from '../../src/report/formats/comparison-table.js';
import { widthOf } from '../../src/report/text/width.js';

function row(name: string, ratio: number, verdict: Verdict, changes: Partial<ComparisonRow> = {}): ComparisonRow {
  const point = { benchmark: 'dedupe', case: name, params: { n: 10 }, runtime: 'node' };
  const times = { baselineNs: 1000, currentNs: 1000 * ratio, ratio };
  const unchanged = { allocated: null, outputsChanged: false, error: null };
  return { ...point, ...times, interval: [ratio - 0.02, ratio + 0.02], verdict, ...unchanged, ...changes };
}

const comparison: Comparison = {
  threshold: 0.05,
  rows: [
    row('steady', 1, 'same'),
    row('worse', 1.5, 'slower', { allocated: { baseline: 100, current: 4000 }, outputsChanged: true }),
    row('broken', 1, 'failed', { currentNs: null, ratio: null, interval: null, error: 'boom' }),
  ],
  geometricMean: 1.22,
  passed: false,
  warnings: ['The machines differ.'],
};

it('tabulates each change and ends with the outcome', () => {
  const table = comparisonToTable(comparison);
  expect(table).toMatch(/worse +1.00 µs +1.50 µs +\+50% +\+48% to \+52% +slower/);
  expect(table).toMatch(/boom.*100 B → 4.00 kB.*Outputs changed.*The machines differ/s);
  expect(table.split('\n').at(-1)).toBe('Failed: 1 failed, 1 slower, 1 same. Geometric mean +22%, threshold 5%.');
});

it('fits 100 columns with long, wide names', () => {
  const rows = [
    row('名前'.repeat(90), 2, 'slower', { error: 'x'.repeat(900) }),
    row('b', 1, 'same', { runtime: 'bun' }),
  ];
  const lines = comparisonToTable({ ...comparison, rows }).split('\n');
  expect(Math.max(...lines.map(widthOf))).toBeLessThanOrEqual(100);
  const narrow = comparisonToTable({ ...comparison, rows }, { width: 70 }).split('\n');
  expect(Math.max(...narrow.map(widthOf))).toBeLessThanOrEqual(70);
});

it('leads a pull-request comment with the worst, and folds away what stayed the same', () => {
  expect(comparisonToMarkdown(comparison)).toMatch(/\*\*Failed\*\*.*broken.*worse.*<details>.*steady.*<\/details>/s);
});

it('keeps the comment for a large sweep within what GitHub takes', () => {
  const rows = Array.from({ length: 5000 }, (_, i) => comparison.rows[i % 3]);
  expect(comparisonToMarkdown({ ...comparison, rows }).length).toBeLessThan(65_536);
});

it('writes a CSV record for each row', () => {
  const lines = comparisonToCSV(comparison).split('\r\n');
  expect(lines[0]).toMatch(/^benchmark,case,n,runtime,verdict,baseline_ns,current_ns,ratio,/);
  expect(lines[2]).toBe('dedupe,worse,10,node,slower,1000,1500,1.5,1.48,1.52,100,4000,true,');
});

it('keeps the comment within that however long the names and the messages are', () => {
  const long = (i) => `${i}${'<|'.repeat(5000)}`;
  const rows = Array.from({ length: 400 }, (_, i) => ({
    ...comparison.rows[i % 3],
    benchmark: long(i),
    case: long(i),
  }));
  const text = comparisonToMarkdown({ ...comparison, rows, warnings: rows.map((_, i) => long(i)) });
  expect(text.length).toBeLessThan(65_536);
  expect(text).toMatch(/\*\*failed\*\*.*<\/details>\n$/s);
});

it('names both sides in every format', () => {
  const named = { ...comparison, sides: { baseline: 'main (3f2a1c9)', current: 'topic (1234567)' } };
  for (const format of [comparisonToTable, comparisonToMarkdown, comparisonToCSV])
    for (const side of Object.values(named.sides)) expect(format(named)).toContain(side);
});

it('says first what is unresolved but looks slower, and folds the other unresolved points away', () => {
  const untouched = { untouched: true, baselineNs: null, currentNs: null, ratio: null, interval: null } as const;
  const rows = [
    row('quick', 0.5, 'faster'),
    row('vague', 1, 'unresolved'),
    row('suspect', 1.08, 'unresolved'),
    row('idle', 1, 'same', untouched),
  ];
  const open = { ...comparison, rows, passed: true, outcome: 'inconclusive' } as const;
  expect(comparisonToTable(open, { width: 200 }).split('\n').at(-1)).toMatch(
    /^Inconclusive: 1 unresolved that looks slower \(dedupe.suspect \(n=10\), \+8.0%\), 1 faster, 1 unresolved, 1 untouched\./,
  );
  expect(comparisonToMarkdown(open)).toMatch(/\| suspect .*<details>.*vague.*<details>.*idle.*untouched/s);
});
