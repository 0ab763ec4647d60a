import { describe, expect, it } from 'vitest';
import { measuresOf } from '../../../../src/report/html/model/measures.js';
import type { Point } from '../../../../src/result/result.js';
import { failedPoint, samplePoint } from '../../../result/sample.js';

function valuesOf(changes: Partial<Point>) {
  const point = samplePoint('set', 100, { wall: null, cpu: null, memory: null, outputs: [], ...changes });
  return Object.fromEntries(measuresOf([point]).map(({ label, of }) => [label, of(point)]));
}

describe('the quantities of a report', () => {
  it('are those that were measured', () => {
    const memory = { allocated: null, peak: 8, retained: 0 };
    expect(valuesOf({ memory, metrics: { kept: 3 } })).toEqual({ 'Peak memory': 8, Retained: 0, kept: 3 });
  });

  it('include the mean of numeric outputs, and of the numeric fields of outputs', () => {
    expect(valuesOf({ outputs: [1, 2, 6] })).toEqual({ Output: 3 });
    expect(valuesOf({ outputs: [{ error: 0.5, name: 'x' }] })).toEqual({ 'Output error': 0.5 });
  });

  it('leave out digests, arrays and outputs that are only sometimes numbers', () => {
    expect(valuesOf({ outputs: [{ $type: 'Array', digest: 'ab', length: 9 }] })).toEqual({});
    expect(valuesOf({ outputs: [[1, 2]] })).toEqual({});
    expect(valuesOf({ outputs: [1, 'two'] })).toEqual({});
  });

  it('take nothing from a failed point', () => {
    expect(measuresOf([failedPoint('set', { metrics: { kept: 3 }, outputs: [1] })])).toEqual([]);
  });
});
