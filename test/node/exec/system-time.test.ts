import { expect, it } from 'vitest';
import { parseUsage } from '../../../src/node/exec/system-time.js';

it('reads the report of GNU time after its line about the exit status', () => {
  const report = 'Command exited with non-zero status 3\n1.07 user 0.20 sys\n2048 maximum resident set size\n';
  expect(parseUsage(report, 1024)).toEqual({ userNs: 1.07e9, systemNs: 2e8, peakBytes: 2 ** 21 });
});

it('reads the layout of BSD time, with a decimal comma too', () => {
  const report = '        3,10 real         2,50 user         0,04 sys\n     1228800  maximum resident set size\n';
  expect(parseUsage(report, 1)).toEqual({ userNs: 2.5e9, systemNs: 4e7, peakBytes: 1228800 });
});

it('gives null for a report that was never finished', () => {
  expect(parseUsage('0.10 user', 1024)).toBeNull();
});
