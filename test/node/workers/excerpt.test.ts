import { expect, it } from 'vitest';
import { Excerpt } from '../../../src/node/workers/excerpt.js';

function excerptOf(use: (excerpt: Excerpt) => void): string {
  let shown = '';
  const excerpt = new Excerpt((text) => {
    shown += text;
  });
  use(excerpt);
  excerpt.flush();
  return shown;
}

const numbered = (from: number, to: number): string =>
  Array.from({ length: to - from + 1 }, (_, i) => `${from + i}\n`).join('');

it('passes a little output on as it is, even where chunks split a character', () => {
  const bytes = Buffer.from('größe\nno line break');
  const shown = excerptOf((excerpt) => {
    const listen = excerpt.listener();
    for (const byte of bytes) listen(Uint8Array.of(byte));
  });
  expect(shown).toBe('größe\nno line break');
});

it('shows the start and the end of a million lines, and counts the rest', () => {
  const text = numbered(1, 1e6);
  const shown = excerptOf((excerpt) => {
    for (let start = 0; start < text.length; start += 65_531) excerpt.add(text.slice(start, start + 65_531));
  });
  expect(shown).toBe(`${numbered(1, 200)}[999,780 lines of output left out]\n${numbered(999_981, 1e6)}`);
});

it('bounds a flood that has no line breaks', () => {
  const shown = excerptOf((excerpt) => excerpt.add(`${'x'.repeat(2e7)}end`));
  expect(shown.length).toBeLessThan(1e6);
  expect(shown).toMatch(/left out]\nx+end$/);
});

it('loses nothing of many points that each say a little', () => {
  const shown = excerptOf((excerpt) => {
    for (let point = 0; point < 100; point++) {
      excerpt.add(numbered(30 * point + 1, 30 * point + 30));
      excerpt.flush();
    }
  });
  expect(shown).toBe(numbered(1, 3000));
});
