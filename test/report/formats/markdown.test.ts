import { Window } from 'happy-dom';
import { marked } from 'marked';
import { expect, it } from 'vitest';
import { toMarkdown } from '../../../src/report/formats/markdown.js';
import { markdownList } from '../../../src/report/text/markdown-syntax.js';
import { failedPoint, samplePoint, sampleResult } from '../../result/sample.js';

function rendered(markdown: string, selector: string): string[] {
  const { body } = new Window().document;
  body.innerHTML = marked.parse(markdown, { async: false });
  return [...body.querySelectorAll(selector)].map((element) => element.textContent);
}

it('renders a row for each point, with failures beneath', () => {
  const markdown = toMarkdown(sampleResult([samplePoint('set', 1000), samplePoint('filter', 2500), failedPoint('x')]));
  expect(rendered(markdown, 'th').join()).toBe('n,case,time,95%,ratio,95%,ops/s,CPU,allocated,peak');
  expect(rendered(markdown, 'td:nth-child(6)')).toEqual(['', '±1.4%', '']);
  expect(rendered(markdown, 'td:nth-child(5)')).toEqual(['fastest', '2.50×', '']);
  expect(rendered(markdown, 'li li')).toEqual(['x (n=10): boom']);
});

it('has the columns that are asked for, and still shows a failure', () => {
  const result = sampleResult([samplePoint('set', 1000, { work: { bytes: 50 } }), failedPoint('x')]);
  const markdown = toMarkdown(result, { columns: ['bytes', 'bar'] });
  expect(rendered(markdown, 'td')).toEqual(['10', 'set', '50.0 MB/s', '', '10', 'x', '–', 'error']);
});

it.each([
  'a|b',
  'a\\|b',
  '<img src=x>',
  '**b** _i_ `c` ~~s~~',
  '[x](y)',
  '&amp;',
  '# x #',
  '1. x',
  '- x',
  '---',
  '> x',
])('shows %s as it is in a heading, a cell and a list', (name) => {
  const markdown = toMarkdown(sampleResult([samplePoint(name, 1, { benchmark: name, params: { [name]: name } })]));
  expect(rendered(markdown, 'h2, th:first-child, td:nth-child(1), td:nth-child(2)')).toEqual(Array(4).fill(name));
  expect(rendered(markdownList([name]).join('\n'), 'li')).toEqual([name]);
});

it('spells out line breaks and terminal escapes', () => {
  const markdown = toMarkdown(sampleResult([samplePoint('a\nb\x1b[0m', 1)]));
  expect(rendered(markdown, 'td:nth-child(2)')).toEqual(['a\\nb\\u001b[0m']);
});
