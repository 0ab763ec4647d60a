// Every answer so far. With a journal they outlive the command, so that no two commits are compared twice.
import type { Json } from '../../result/result.js';
import { randomSeed } from '../../stats/shuffle.js';
import { Journal, readJournal } from '../sweep/journal.js';
import { setJournalAside } from '../sweep/resume.js';
import { UsageError } from '../usage-error.js';
import type { Answer, Effort } from './questions.js';

/** A question as it is kept: of a point's key and two hashes, which hold in any range. */
export interface Asked {
  point: string;
  before: string;
  after: string;
  effort: Effort;
}

/** Where answers are kept, and whether earlier ones count. */
export interface Keeping {
  path: string;
  /** All that the answers depend on, by names that suit "its ... changed". */
  identity: Record<string, string>;
  resume?: boolean;
  retryFailed?: boolean;
}

type Note = Asked & { answer: Answer };

const keyOf = ({ point, before, after, effort }: Asked): string => [before, after, effort, point].join(' ');

/** The answers of one command. */
export class AnswerBook {
  readonly #answers = new Map<string, Answer>();
  readonly #journal?: Journal;

  constructor(keeping?: Keeping) {
    if (!keeping) return;
    const { path, identity, resume, retryFailed } = keeping;
    const earlier = resume ? readJournal(path) : null;
    const changed = earlier && Object.keys(identity).find((name) => earlier.header.identity[name] !== identity[name]);
    if (changed) throw new UsageError(`cannot resume from ${path}: its ${changed} changed. Run without --resume`);
    for (const note of (earlier?.notes ?? []) as unknown as Note[])
      if (!retryFailed || note.answer.kind !== 'broken') this.#answers.set(keyOf(note), note.answer);
    if (resume && !earlier) process.stderr.write('There is no journal to resume from, so everything is measured.\n');
    if (!resume && setJournalAside(path))
      process.stderr.write(
        `Starting afresh; --resume would have built on the last run, whose journal is now ${path}.old.\n`,
      );
    this.#journal = new Journal(path, earlier ?? { journal: 'sweepbench', version: 1, identity, seed: randomSeed() });
  }

  /** The answer to a question, or to one that tells as much. */
  find(asked: Asked): Answer | undefined {
    const [own, screened, decided] = [asked.effort, 'screen' as const, 'decide' as const].map((effort) =>
      this.#answers.get(keyOf({ ...asked, effort })),
    );
    if (own || asked.effort === 'time') return own;
    return screened?.kind === 'timed' && screened.verdict === 'unresolved' ? decided : (screened ?? decided);
  }

  add(asked: Asked, answer: Answer): void {
    this.#answers.set(keyOf(asked), answer);
    this.#journal?.append({ note: { ...asked, answer } as unknown as Json });
  }

  close(): void {
    this.#journal?.close();
  }
}
