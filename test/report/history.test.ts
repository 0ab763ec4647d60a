import { Window } from 'happy-dom';
import { describe, expect, it } from 'vitest';
import { historyOfResults } from '../../src/analysis/result-history.js';
import { historyToCSV } from '../../src/report/formats/history-csv.js';
import { historyToMarkdown } from '../../src/report/formats/history-markdown.js';
import { historyToTable } from '../../src/report/formats/history-table.js';
import { renderReport, toHTML } from '../../src/report/html/index.js';
import { point, result } from '../analysis/results.js';

const SUBJECT = '=cmd() </script><img src=x> *a*|b \x1b[31m';

/** Each entry has the microseconds of `flat` and of `moving`, and perhaps an environment. */
function nightly(...entries) {
  const dated = entries.map(([flat, moving, environment], i) => ({
    commit: { hash: String(i).repeat(40), subject: i === 2 ? SUBJECT : `change ${i}`, date: '2026-01-01T00:00:00Z' },
    result: result([point('flat', {}, flat * 1e3), point('moving', { n: 1 }, moving * 1e3)], environment),
  }));
  return historyOfResults(dated, []);
}

const HISTORY = nightly([5, 10], [5, 10], [5, 20], [5.1, 20], [5, 14], [9, 28, { cpu: 'B' }]);

describe('the history of saved results', () => {
  it('has the steps between them, but none across a change of machine', () => {
    expect(HISTORY.steps.map(({ case: name, commits, ratio }) => [name, commits[0][0], ratio])).toEqual([
      ['moving', '2', expect.closeTo(2)],
      ['moving', '4', expect.closeTo(0.7)],
    ]);
    expect(HISTORY.commits[5].environmentChange).toBe(
      'the machine changed from A, 2 cores, linux to B, 2 cores, linux',
    );
  });

  it('says where the runtime changed, also with nothing left to compare', () => {
    const { commits, steps } = nightly([5, 10], [5, 30, { version: '22' }]);
    expect([commits[1].environmentChange, steps]).toEqual(['the runtime changed from node 20 to node 22', []]);
  });
});

describe('a history', () => {
  it('has a trend and the steps for each point in the terminal, the largest first', () => {
    const text = historyToTable(HISTORY, { width: 60 });
    expect(text).toMatch(/b\/moving \(n=1\)\n {2}10.0 µs ▁▁▆▆▃█ 28.0 µs\n {2}\+100% .*2222222 =cmd.*b\/flat/s);
    expect(text).toContain('2 steps (1 slower, 1 faster) at 2 commits.');
    expect(text).not.toContain('\x1b');
    expect(Math.max(...text.split('\n').map((line) => line.length))).toBeLessThanOrEqual(60);
  });

  it('keeps a subject text in Markdown, CSV and a saved page', () => {
    expect(historyToMarkdown(HISTORY)).toContain('\\*a\\*\\|b');
    expect(historyToCSV(HISTORY)).toContain(",'=cmd()");
    expect(toHTML(HISTORY)).not.toContain('<img src=x>');
  });

  it("gives a skipped commit's first error, not the progress before it, and once for all that share it", () => {
    const failed = (count) =>
      `installing failed\nLockfile is up to date\nadded ${count}\n ERR_PNPM_FETCH_404 no obuild\nSee the log`;
    const commits = HISTORY.commits.map((commit, i) => (i < 2 ? { ...commit, skipped: failed(i) } : commit));
    expect(historyToTable({ ...HISTORY, commits })).toContain(
      '0000000, 1111111: installing failed: ERR_PNPM_FETCH_404 no obuild\n',
    );
  });

  it('blames no one commit in a chart for a step across several', () => {
    const steps = [{ ...HISTORY.steps[0], commits: HISTORY.commits.slice(1, 3).map(({ hash }) => hash) }];
    const element = new Window().document.createElement('div');
    renderReport({ ...HISTORY, method: 'history', steps }, element);
    const labels = [...element.firstElementChild.shadowRoot.querySelectorAll('svg text')];
    expect(labels.map(({ textContent }) => textContent).filter((text) => text.includes('%'))).toEqual([
      '+100% one of 2',
    ]);
  });

  it('is drawn with a chart for each point, and its steps marked and named', () => {
    const element = new Window().document.createElement('div');
    renderReport(HISTORY, element);
    const all = (selector) => [...element.firstElementChild.shadowRoot.querySelectorAll(selector)];
    const texts = (selector) => all(selector).map(({ textContent }) => textContent);
    expect(texts('.chart-title h2')).toEqual(['b/moving (n=1)', 'b/flat']);
    expect(texts('svg text')).toEqual(expect.arrayContaining(['+100% 2222222', '-30% 4444444']));
    expect([texts('.steps li')[0].includes(SUBJECT), all('img')]).toEqual([true, []]);
    expect(texts('.callout li').join()).toContain('5555555: the machine changed');
  });
});
