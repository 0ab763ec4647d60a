import { describe, expect, it } from 'vitest';
import { v8Memory } from '../../../src/host/v8-memory.js';
import { benchmark } from '../../../src/index.js';
import { describeError } from '../../../src/measure/execute/errors.js';
import { codes } from '../machine.js';

const words = Array(200_000).fill('ab');
const longText = () => JSON.stringify(words);

describe('what sweepbench keeps is no leak of the function', () => {
  it.each([
    ['the preview of a long text', longText],
    ['a short slice of a long text', () => longText().slice(5, 300)],
    ['such a slice in an object', () => ({ line: longText().slice(5, 300) })],
    ['many small objects', () => Array.from({ length: 240 }, () => ({}))],
  ])('%s', async (_, fn) => {
    const { points } = await benchmark({ cases: { a: fn, b: fn }, runs: 6, agree: (output) => [output, longText()] });
    for (const point of points) {
      expect(codes(point)).not.toContain('leak');
      expect(point.memory.retained).toBeLessThan(4096);
    }
  });

  it('the start of a long error', () => {
    const { collect } = v8Memory(process, true);
    const level = collect();
    const errors = Array.from({ length: 20 }, () => describeError('call', new Error(longText())));
    expect(collect() - level).toBeLessThan(4e6);
    expect(errors.map(({ message }) => message.length)).toEqual(Array(20).fill(4000));
  });
});
