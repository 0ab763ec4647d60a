import { type Collected, type Note, noBenchmark } from '../script.js';
import { createNamer, definitionsOf } from './definitions.js';
import type { Group, Recorder } from './group.js';
import { guardOutput } from './results-guard.js';
import { catchExit, catchStrays, letSettle, watchForEnd } from './script-end.js';

/** What is known of a file before it runs. */
export interface ScriptFacts {
  /** The name of a group that has none. */
  title: string;
  /** Whether its tool runs when the script says so, which may be long after the import. */
  runsItself: boolean;
  /** The folder of the run's own files. */
  scratch: string;
}

/** How long a script that keeps the process busy may take over its first group, and over each further one. */
const FIRST_GROUP_MS = 10_000;
const NEXT_GROUP_MS = 3000;

/** A worker that measures knows that its group will come, and so waits this many times longer. */
const EXPECTANT = 4;

const HALT = new Error('sweepbench stops the script here, to measure what it has declared');

/** Blank results are NaN, which JSON writes as null. */
const BLANKS = /\bNaN\b|"(?:hz|mean|avg|rme|ops\w*|p\d\d|min|max|time\w*|period|value|score)"\s*:\s*null/i;

/** Runs one file, and keeps what it declares. */
export class Recording implements Recorder {
  readonly #facts: ScriptFacts;
  readonly #last: number;
  readonly #definitions: object[] = [];
  readonly #notes: Note[] = [];
  readonly #collectors = new Set<Parameters<Recorder['atEnd']>[0]>();
  readonly #uniqueName = createNamer();
  #hasRun = false;
  #isOver = false;
  #isImported = false;
  #waitedMs = 0;
  #finish = (): void => {};

  /** `last` is the place of the definition at which the file is to stop. */
  constructor(facts: ScriptFacts, last = Number.POSITIVE_INFINITY) {
    this.#facts = facts;
    this.#last = last;
  }

  get #measures(): boolean {
    return Number.isFinite(this.#last);
  }

  get #hasEnough(): boolean {
    return this.#definitions.length > this.#last;
  }

  note(message: string, stack = new Error().stack): void {
    if (!this.#measures) this.#notes.push({ message, stack });
  }

  run(groups: Group[]): boolean {
    if (this.#isOver || this.#hasEnough) return false;
    this.#add(groups);
    this.#hasRun = true;
    this.#waitedMs = 0;
    if (this.#hasEnough) this.#finish();
    return !this.#hasEnough;
  }

  halt(): never {
    throw HALT;
  }

  atEnd(collect: Parameters<Recorder['atEnd']>[0]): void {
    this.#collectors.add(collect);
  }

  quietly(print: () => void): void {
    const restore = this.#guard(() => true);
    try {
      print();
    } catch {
      // It choked on blank results, which nobody will miss.
    } finally {
      restore();
    }
  }

  /** Runs the file by way of `load`. */
  async collect(load: () => Promise<unknown>): Promise<Collected> {
    // What it prints before it has results is shown once, when it is listed.
    const restore = this.#guard(() => this.#measures || this.#hasRun);
    try {
      await this.#runScript(load);
      for (const collect of this.#hasEnough ? [] : this.#collectors) this.#add(await collect(this.#hasRun));
    } finally {
      restore();
    }
    if (this.#measures && !this.#hasEnough) throw new Error('it declares other benchmarks each time that it runs');
    if (this.#definitions.length === 0) throw noBenchmark('it declares no benchmark that is not skipped');
    return { definitions: this.#definitions, notes: this.#notes };
  }

  #add(groups: Group[]): void {
    const nameOf = (name?: string): string => this.#uniqueName(name || this.#facts.title);
    this.#definitions.push(...groups.flatMap((group) => definitionsOf(group, nameOf)));
  }

  #guard(isMuted: () => boolean): () => void {
    return guardOutput({
      isMuted,
      onMuted: (args) => {
        for (const reason of args) if (reason instanceof Error && reason !== HALT) this.#noteFailure(reason);
      },
      refuses: (path, text) => {
        const isReport = this.#hasRun && !path.startsWith(this.#facts.scratch) && BLANKS.test(text);
        if (isReport) this.note('the script’s own results are not written; use --save');
        return isReport;
      },
    });
  }

  #noteFailure(reason: unknown): void {
    const { message = String(reason), stack = '' } = Object(reason);
    this.note(`the script failed after it had run benchmarks, so any later ones are missed: ${message}`, stack);
  }

  #isOverdue = (passedMs: number): boolean => {
    this.#waitedMs += this.#isImported ? passedMs : 0;
    return this.#waitedMs > (this.#hasRun ? NEXT_GROUP_MS : FIRST_GROUP_MS) * (this.#measures ? EXPECTANT : 1);
  };

  async #runScript(load: () => Promise<unknown>): Promise<void> {
    const failures: unknown[] = [];
    const finished = new Promise<void>((resolve) => {
      this.#finish = resolve;
    });
    const fail = (reason: unknown): void => {
      if (reason !== HALT && !this.#hasEnough) failures.push(reason);
      this.#finish();
    };
    const undos = [
      catchStrays(fail),
      catchExit((status) => {
        fail(status && !this.#hasRun ? new Error(`the script exited with status ${status}`) : HALT);
        throw HALT;
      }),
    ];
    const stopWatching = watchForEnd(this.#isOverdue, (isBusy) => {
      if (isBusy) this.note('the script keeps the process busy, so any benchmarks that it runs later are missed', '');
      this.#finish();
    });
    load().then(() => {
      this.#isImported = true;
      if (!this.#facts.runsItself) this.#finish();
    }, fail);
    await finished;
    this.#isOver = true;
    stopWatching();
    await letSettle();
    for (const undo of undos) undo();
    if (failures.length > 0 && !this.#hasRun) throw failures[0];
    if (failures.length > 0) this.#noteFailure(failures[0]);
  }
}
