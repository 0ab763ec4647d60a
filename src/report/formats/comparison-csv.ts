import type { Comparison, ComparisonRow } from '../../analysis/types.js';
import { describeCauses } from '../text/cause-text.js';
import { type CsvColumn, csvDocument, paramColumns } from './csv.js';

/** A comparison as CSV: a row for each point, and a column for each parameter. Each row repeats the outcome. */
export function comparisonToCSV({ rows, outcome, reasons = [], allocationThreshold, sides }: Comparison): string {
  const names: CsvColumn<ComparisonRow>[] = [
    ['benchmark', (row) => row.benchmark],
    ['case', (row) => row.case],
  ];
  const figures: CsvColumn<ComparisonRow>[] = [
    ['runtime', (row) => row.runtime],
    ['verdict', (row) => row.verdict],
    ['baseline_ns', (row) => row.baselineNs],
    ['current_ns', (row) => row.currentNs],
    ['ratio', (row) => row.ratio],
    ['ratio_low', (row) => row.interval?.[0]],
    ['ratio_high', (row) => row.interval?.[1]],
    ['baseline_allocated_bytes', (row) => row.allocated?.baseline],
    ['current_allocated_bytes', (row) => row.allocated?.current],
    ['outputs_changed', (row) => row.outputsChanged],
    ['error', (row) => row.error],
  ];
  if (allocationThreshold !== undefined) figures.push(['allocation_exceeded', (row) => row.allocationExceeded]);
  if (rows.some((row) => row.pairs)) figures.push(['pairs', (row) => row.pairs]);
  if (rows.some((row) => row.causes)) figures.push(['causes', describeCauses]);
  if (outcome) figures.push(['outcome', () => outcome], ['reasons', () => reasons.join(' ')]);
  if (rows.some((row) => row.untouched)) figures.push(['untouched', (row) => !!row.untouched]);
  if (rows.some((row) => row.threshold !== undefined)) figures.push(['threshold', (row) => row.threshold]);
  if (sides) figures.push(['baseline_side', () => sides.baseline], ['current_side', () => sides.current]);
  const taken = new Set([...names, ...figures].map(([header]) => header));
  return csvDocument(rows, [...names, ...paramColumns(rows, taken), ...figures]);
}
