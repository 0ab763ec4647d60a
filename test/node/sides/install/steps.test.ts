import { expect, it, onTestFinished, vi } from 'vitest';
import { wordsOf } from '../../../../src/node/sides/install/run-step.js';
import { causeIn, StepOutput } from '../../../../src/node/sides/install/step-output.js';

it("leaves a batch file's name out of quotes on Windows", () => {
  expect(wordsOf(['npm', 'ci', 'a b'], true)).toEqual(['npm "ci" "a b"']);
  expect(wordsOf(['npm', 'ci', 'a b'], false)).toEqual(['npm', 'ci', 'a b']);
});

it('finds the first error in a long output, with what led up to it and without the usage', () => {
  const lines = (count, text) => Array.from({ length: count }, () => text);
  const output = [
    ...lines(500, 'fetching'),
    'building a',
    '\x1b[31merror\x1b[0m TS2304',
    'npm warn old',
    'npm error Usage:',
    ...lines(90, 'npm error [--flag]'),
  ];
  expect(causeIn(output.join('\r\n')).split('\n')).toEqual([...lines(7, 'fetching'), 'building a', 'error TS2304']);
  expect(causeIn([...lines(500, 'fetching'), 'no compiler'].join('\n'))).toMatch(/^(fetching\n){29}no compiler$/);
});

it('shows for how long a step has run, and its last line, until it ends', () => {
  vi.useFakeTimers();
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => void [vi.useRealTimers(), write.mockRestore()]);
  const output = new StepOutput();
  output.add('resolving\nfetching 3 of 9\n');
  vi.advanceTimersByTime(10_000);
  expect(write.mock.lastCall[0]).toContain('10 s: fetching 3 of 9');
  output.close();
  write.mockClear();
  vi.advanceTimersByTime(60_000);
  expect(write).not.toHaveBeenCalled();
});
