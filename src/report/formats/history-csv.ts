import type { History } from '../../analysis/history-types.js';
import { levelsByCommit, seriesInOrder } from '../text/history-text.js';
import { type CsvColumn, csvDocument, paramColumns } from './csv.js';

/** A history as CSV: a row for each point at each commit where it has a time, with the ratio of any step there. */
export function historyToCSV(history: History): string {
  const rows = seriesInOrder(history).flatMap(({ series, steps }) =>
    levelsByCommit(series, history).flatMap((level, i) => {
      const commit = history.commits[i];
      const step = steps.find(({ commits }) => commits.at(-1) === commit.hash);
      return level ? [{ ...series, commit, level, step }] : [];
    }),
  );
  type Row = (typeof rows)[number];
  const names: CsvColumn<Row>[] = [
    ['benchmark', (row) => row.benchmark],
    ['case', (row) => row.case],
  ];
  const figures: CsvColumn<Row>[] = [
    ['runtime', (row) => row.runtime],
    ['commit', ({ commit }) => commit.hash],
    ['date', ({ commit }) => commit.date],
    ['subject', ({ commit }) => commit.subject],
    ['time_ns', ({ level }) => level.timeNs],
    ['time_low_ns', ({ level }) => level.interval?.[0]],
    ['time_high_ns', ({ level }) => level.interval?.[1]],
    ['step_ratio', ({ step }) => step?.ratio],
    ['step_ratio_low', ({ step }) => step?.interval?.[0]],
    ['step_ratio_high', ({ step }) => step?.interval?.[1]],
  ];
  const taken = new Set([...names, ...figures].map(([header]) => header));
  return csvDocument(rows, [...names, ...paramColumns(rows, taken), ...figures]);
}
