import { expect, it } from 'vitest';
import { parseJsonPieces } from '../../src/result/json-pieces.js';
import { parseJsonText } from '../../src/result/json-text.js';
import { samplePoint, sampleResult } from './sample.js';

const points = ['a', '"points":[é,', '\\', '日本]},', 'last'].map((name) => samplePoint(name, 5));
const value = { before: { points: [1, 2] }, label: 'points', ...sampleResult(points), after: [3, 4] };

it.each([1, 700, 1e6])('reads the same value in pieces of %i bytes', (size) => {
  expect(parseJsonPieces(Buffer.from(`\uFEFF${JSON.stringify(value, null, 1)}`), 'big.json', size)).toEqual(value);
});

it.each([0, 2])('places an error in a late piece as in the whole text, at indent %i', (indent) => {
  const text = JSON.stringify(value, null, indent).replace('"last"', 'oops');
  const lines = text.slice(0, text.indexOf('oops')).split('\n');
  const place = `line ${lines.length}, column ${lines[lines.length - 1].length + 1}:`;
  expect(() => parseJsonText(text, 'big.json')).toThrow(place);
  expect(() => parseJsonPieces(Buffer.from(text), 'big.json', 1)).toThrow(place);
});

it('notices a file that was cut short', () => {
  expect(() => parseJsonPieces(Buffer.from(JSON.stringify(value).slice(0, -200)), 'big.json', 1)).toThrow('cut short');
});
