import { describe, expect, it } from 'vitest';
import { toHTML } from '../../../src/report/html/index.js';
import { SHAPES } from './shapes.js';

describe('toHTML', () => {
  it('gives the same page for the same result, with no DOM at hand', () => {
    const html = toHTML(SHAPES['one numeric parameter']());
    expect(html).toMatch(/^<!doctype html>/);
    expect(html).toBe(toHTML(SHAPES['one numeric parameter']()));
  });

  it('states the findings to a reader without JavaScript', () => {
    expect(toHTML(SHAPES['one numeric parameter']())).toMatch(/<noscript>.*filter: time is O\(n\^2\).*<\/noscript>/);
  });

  it('carries the licences of the plotting library and its dependencies', () => {
    expect(toHTML(SHAPES['one point']())).toMatch(/@observablehq\/plot.*Observable, Inc.*d3-scale.*Mike Bostock/s);
  });

  it.each([undefined, null, '{}', {}, Promise.resolve()])('says what it needs when given %s', (wrong) => {
    expect(() => toHTML(wrong as never)).toThrow('toHTML needs a result or a comparison');
  });
});
