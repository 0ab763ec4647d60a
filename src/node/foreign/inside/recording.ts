import { type Collected, type Note, noBenchmark } from '../script.js';
import { type Declared, definitionsOf } from './definitions.js';
import { ELSEWHERE, watchElsewhere } from './elsewhere.js';
import type { Group, Recorder } from './group.js';
import { nameGroups, type Titles } from './names.js';
import { guardOutput } from './results-guard.js';
import { catchExit, catchStrays, letSettle, watchForEnd } from './script-end.js';

/** What is known of a file before it runs. */
export interface ScriptFacts extends Titles {
  versions: Recorder['versions'];
  /** What gives the stand-ins to a Node that it starts. */
  nodeOptions: string;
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
  readonly #declared: Declared[] = [];
  readonly #notes: Note[] = [];
  readonly #collectors = new Set<Parameters<Recorder['atEnd']>[0]>();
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

  get versions(): Recorder['versions'] {
    return this.#facts.versions;
  }

  get #measures(): boolean {
    return Number.isFinite(this.#last);
  }

  get #hasEnough(): boolean {
    return this.#declared.length > this.#last;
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
    const { scratch, nodeOptions, title } = this.#facts;
    const declaredElsewhere = this.#measures ? () => false : watchElsewhere(scratch, nodeOptions);
    try {
      const failures = await this.#runScript(load);
      const isElsewhere = declaredElsewhere();
      if (isElsewhere && !this.#hasRun) throw noBenchmark(ELSEWHERE);
      if (failures.length > 0 && !this.#hasRun) throw failures[0];
      if (isElsewhere) this.note(`some are left out: ${ELSEWHERE}`, '');
      else if (failures.length > 0) this.#noteFailure(failures[0]);
      for (const collect of this.#hasEnough ? [] : this.#collectors) this.#add(await collect(this.#hasRun));
    } finally {
      restore();
    }
    if (this.#measures && !this.#hasEnough) throw new Error('it declares other benchmarks each time that it runs');
    if (this.#declared.length === 0) throw noBenchmark('it declares no benchmark that is not skipped');
    const groups = this.#declared.map(({ group }) => group);
    const names = nameGroups(groups, this.#facts);
    const definitions = this.#declared.map(({ definition }, i) => ({ ...definition, name: names[i] }));
    return { definitions, plainNames: nameGroups(groups, { title }), notes: this.#notes };
  }

  #add(groups: Group[]): void {
    this.#declared.push(...groups.flatMap(definitionsOf));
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

  /** Returns what the script threw. */
  async #runScript(load: () => Promise<unknown>): Promise<unknown[]> {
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
    return failures;
  }
}
