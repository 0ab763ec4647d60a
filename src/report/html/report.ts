import type { Rank } from '../text/rank.js';
import type { Subject } from './subject.js';

/** What a report shows. It is plain data, worded in advance, so a saved page needs neither the analysis nor Wasm. */
export interface Report {
  title: string;
  /** What the figures say, as sentences. */
  findings: string[];
  /** Reasons to doubt the whole, such as an interrupted sweep. */
  notes: string[];
  /** One for each point of a result. */
  ranks: (Rank | null)[];
  subject: Subject;
}

/** The id of the element in which a saved page carries its `Report` as JSON. */
export const DATA_ID = 'sweepbench-data';
