import { expect, it } from 'vitest';
import { milliseconds } from '../../../src/node/cli/options.js';

it.each([
  ['500', 500],
  ['1e3', 1000],
  ['500ms', 500],
  ['1.1s', 1100],
  ['10m', 600_000],
  ['10min', 600_000],
  ['2h', 7_200_000],
])('reads %s as %d ms', (text, ms) => {
  expect(milliseconds(text)).toBe(ms);
});

it.each(['', 's', '0', '0s', '-1s', '1.5', '0.1ms', '2 days', '1e300h'])('refuses "%s"', (text) => {
  expect(() => milliseconds(text)).toThrow('milliseconds');
});
