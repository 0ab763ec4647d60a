// Takes the searches of all points forward together, so that those which ask about the same two commits share the work.
import { groupBy } from '../../result/group.js';
import { sum } from '../../stats/sum.js';
import type { AnswerBook } from './answer-book.js';
import { type Answer, type Answered, type Asking, aboutAllocation, type Effort, type Question } from './questions.js';
import { type Finding, Search } from './search.js';

/** What is searched for in one point. */
export interface Quest {
  /** The point's key. */
  point: string;
  quantity: 'time' | 'allocation';
  threshold: number;
}

/** What came of a quest. */
export interface Pursued extends Quest {
  findings: Finding[];
  answers: Answered[];
  isFinished: boolean;
}

/** Compares two commits for some points, and hands over each answer as it comes. After an abort, not all have come. */
export type Compare = (
  question: Question,
  points: string[],
  onAnswer: (point: string, answer: Answer) => void,
) => Promise<void>;

/** How the searches are made. */
export interface Inquiry {
  method: 'history' | 'bisect';
  hashes: string[];
  book: AnswerBook;
  compare: Compare;
  signal: AbortSignal;
  /** Called before each comparison. `usualMs` is what one takes; null until one has timed something. */
  onProgress(done: number, left: number, usualMs: number | null): void;
}

/** One search under way. */
class Pursuit {
  readonly quest: Quest;
  readonly #search: Search;
  readonly #asking: Asking<Finding[]>;
  /** A search may ask a thing twice, but its processes count once. */
  readonly #answers = new Map<Answer, Answered>();
  #state: IteratorResult<Question, Finding[]>;

  constructor(quest: Quest, { method, hashes }: Inquiry) {
    this.quest = quest;
    this.#search = new Search(quest.threshold, method === 'bisect');
    this.#asking = this.#search[method](hashes.length);
    this.#state = this.#asking.next();
  }

  /** Undefined once it has ended. The first pair of processes gives the bytes, so allocation needs no more. */
  get question(): Question | undefined {
    if (this.#state.done) return undefined;
    const { value } = this.#state;
    return this.quest.quantity === 'allocation' && value.effort === 'decide' ? { ...value, effort: 'screen' } : value;
  }

  get outcome(): Pursued {
    const findings = this.#state.done ? this.#state.value : this.#search.steps;
    return { ...this.quest, findings, answers: [...this.#answers.values()], isFinished: !!this.#state.done };
  }

  /** Goes on for as long as the answers are known. */
  advance({ book, hashes }: Inquiry): void {
    const { point, quantity, threshold } = this.quest;
    for (let { question } = this; question; { question } = this) {
      const { before, after, effort } = question;
      const answer = book.find({ point, before: hashes[before], after: hashes[after], effort });
      if (!answer) return;
      this.#answers.set(answer, { before, after, answer });
      this.#state = this.#asking.next(quantity === 'time' ? answer : aboutAllocation(answer, threshold));
    }
  }
}

/** All points walk through the commits in step, before any goes back to look closer. */
const EFFORTS: Effort[] = ['screen', 'time', 'decide'];

function inTurn(a: Question, b: Question): number {
  return EFFORTS.indexOf(a.effort) - EFFORTS.indexOf(b.effort) || a.after - b.after || a.before - b.before;
}

/** Pursues quests to their ends, or until the signal is aborted. */
export async function pursue(quests: Quest[], inquiry: Inquiry): Promise<Pursued[]> {
  const { hashes, book, compare, signal, onProgress } = inquiry;
  const pursuits = quests.map((quest) => new Pursuit(quest, inquiry));
  const durationsMs: number[] = [];
  let hasTimed = false;
  for (let done = 0; ; done++) {
    for (const pursuit of pursuits) pursuit.advance(inquiry);
    const open = pursuits.flatMap(({ quest, question }) => (question ? [{ ...question, point: quest.point }] : []));
    if (open.length === 0 || signal.aborted) return pursuits.map(({ outcome }) => outcome);
    const groups = groupBy(open.sort(inTurn), ({ before, after, effort }) => `${before} ${after} ${effort}`);
    const left = groups.length + open.reduce((most, question) => Math.max(most, question.left), 0);
    // Commits that touch no point are over at once, and by themselves would promise an end that is far too soon.
    onProgress(done, left, hasTimed ? sum(durationsMs) / durationsMs.length : null);
    const [[question]] = groups;
    const asked = { before: hashes[question.before], after: hashes[question.after], effort: question.effort };
    const startMs = performance.now();
    let hasRun = false;
    await compare(question, [...new Set(groups[0].map(({ point }) => point))], (point, answer) => {
      hasRun ||= answer.kind !== 'broken';
      hasTimed ||= answer.kind === 'timed';
      book.add({ ...asked, point }, answer);
    });
    // A commit that is skipped says nothing of the time that the others take.
    if (hasRun) durationsMs.push(performance.now() - startMs);
  }
}
