import { expect, it } from 'vitest';
import { clip, widthOf, wrap } from '../../../src/report/text/width.js';

it.each([
  ['1.00 µs', 7],
  ['日本語', 6],
  ['e\u0301', 1],
  ['👩‍👩‍👧', 2],
  ['🇸🇪', 2],
  ['❤️', 2],
])('gives %s a width of %i', (text, width) => {
  expect(widthOf(text)).toBe(width);
});

it('clips the middle of a name, between glyphs', () => {
  expect(clip('implementation-17', 9)).toBe('impl…n-17');
  expect(clip('日本語の名前', 7)).toBe('日…前');
});

it('wraps at spaces, and inside a word only where it must', () => {
  expect(wrap('one two abcdefghij', 7)).toEqual(['one two', 'abcdefg', 'hij']);
});
