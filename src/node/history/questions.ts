// What a search asks about one point, and what it is told. Commits are known by their places in the range.
import { LEAST_BYTES } from '../../analysis/compare.js';
import type { Judgement } from '../../analysis/verdict.js';

/** Two commits to compare. */
export interface Link {
  before: number;
  after: number;
}

/** `screen` goes on only while the point looks changed, `decide` to a verdict, and `time` also times unchanged code. */
export type Effort = 'screen' | 'decide' | 'time';

/** `left` is about how many more the search will ask. */
export interface Question extends Link {
  effort: Effort;
  left: number;
}

/** The gate's judgement, with the time in each process of the two sides. */
export interface Timed extends Judgement {
  kind: 'timed';
  beforeNs: number[];
  afterNs: number[];
  allocated?: { baseline: number; current: number };
}

/** Why the point cannot run at one of the commits, or at both. */
export interface Broken {
  kind: 'broken';
  before?: string;
  after?: string;
}

export type Answer = { kind: 'untouched' } | Broken | Timed;

/** A question with its answer. */
export interface Answered extends Link {
  answer: Answer;
}

/** A search that asks one question at a time. */
export type Asking<Found> = Generator<Question, Found, Answer>;

/** An answer as a search for changes in allocation takes it. Bytes need no statistics: they repeat. */
export function aboutAllocation(answer: Answer, threshold: number): Answer {
  if (answer.kind !== 'timed') return answer;
  const { baseline = 0, current = 0 } = answer.allocated ?? {};
  const hasChanged = Math.abs(current - baseline) > Math.max(baseline * threshold, LEAST_BYTES);
  const ratio = Math.max(current, LEAST_BYTES) / Math.max(baseline, LEAST_BYTES);
  return { ...answer, ratio, interval: null, verdict: !hasChanged ? 'same' : current > baseline ? 'slower' : 'faster' };
}
