import type { Shuffle } from '../../stats/shuffle.js';
import type { PlannedTask } from '../define/plan.js';
import type { Executor } from '../execute/executor.js';
import { allowingForSeparation } from '../point/margin.js';
import type { Measurement } from '../point/measurement.js';
import type { Allowance } from './allowance.js';
import { Block, type BlockContext } from './block.js';
import type { CoreWatch } from './core-watch.js';
import type { MemoryPasses } from './memory-pass.js';
import { ScheduledPoint } from './scheduled-point.js';

/** Where some points run, for how long, and who hears of them. */
export interface Assignment {
  executorOf(task: PlannedTask): Executor;
  allowanceOf(task: PlannedTask): Allowance;
  /** About how often each point will be measured, this time included. The default is 1. */
  repeats?: number;
  isAborted(): boolean;
  keeper?: BlockContext['keeper'];
  /** Called between turns, with the work done on unfinished points, counted in points. */
  onIdle?(underway: number): void;
  /** Called with the cases of a combination, in their order, once all are finished. */
  onMeasured(cases: Measurement[], underway: number): void | Promise<void>;
}

/** One block after another. A combination may be spread over several, and is reported when all of it is finished. */
export class Blocks {
  readonly #assignment: Assignment;
  readonly #context: BlockContext;
  readonly #rivalsOf = new Map<PlannedTask, PlannedTask[]>();
  readonly #measured = new Map<PlannedTask, [Measurement, Block]>();
  #block: Block;

  constructor(assignment: Assignment, shuffle: Shuffle, memory: MemoryPasses, core: CoreWatch) {
    this.#assignment = assignment;
    this.#context = {
      shuffle,
      core,
      keeper: assignment.keeper,
      isAborted: assignment.isAborted,
      measureMemory: (points) => memory.measure(points, assignment.repeats ?? 1),
      onIdle: (underway) => assignment.onIdle?.(underway + this.#measured.size),
      onMeasured: (measurement, underway) => this.#collect(measurement, underway),
    };
    this.#block = new Block(this.#context);
  }

  get full(): boolean {
    return this.#block.full;
  }

  get overflows(): boolean {
    return this.#block.overflows;
  }

  /** Adds a point to the open block. Returns false where its setup cannot live with the others, and was undone. */
  async admit(task: PlannedTask, rivals: PlannedTask[]): Promise<boolean> {
    const othersAreOpen = this.#block.size > 0;
    const { point, bySideEffect } = await this.#open(task, rivals);
    if (othersAreOpen && (bySideEffect || point.failure)) {
      await this.#block.close([point]);
      return false;
    }
    await this.#block.begin(point);
    // The next setup would overwrite what this one made.
    if (bySideEffect) await this.measure();
    return true;
  }

  /** Measures a point in a block of its own. Returns whether its setup succeeded. */
  async measureAlone(task: PlannedTask, rivals: PlannedTask[]): Promise<boolean> {
    await this.measure();
    const { point } = await this.#open(task, rivals);
    const succeeded = !point.failure;
    await this.#block.begin(point);
    await this.measure();
    return succeeded;
  }

  /** Measures the open block, and starts the next. */
  async measure(): Promise<void> {
    await this.#block.measure();
    await this.abandon();
    this.#block = new Block(this.#context);
  }

  /** Tears down whatever an abort or an error left open. */
  abandon(): Promise<void> {
    return this.#block.abandon();
  }

  async #open(task: PlannedTask, rivals: PlannedTask[]): Promise<{ point: ScheduledPoint; bySideEffect: boolean }> {
    const point = new ScheduledPoint(task, this.#assignment.executorOf(task), this.#assignment.allowanceOf(task));
    this.#rivalsOf.set(task, rivals);
    return { point, bySideEffect: await this.#block.open(point, rivals) };
  }

  async #collect(measurement: Measurement, underway: number): Promise<void> {
    const rivals = this.#rivalsOf.get(measurement.task) as PlannedTask[];
    this.#measured.set(measurement.task, [measurement, this.#block]);
    if (!rivals.every((task) => this.#measured.has(task))) return;
    const found = rivals.map((task) => this.#measured.get(task) as [Measurement, Block]);
    for (const task of rivals) {
      this.#measured.delete(task);
      this.#rivalsOf.delete(task);
    }
    await this.#assignment.onMeasured(allowingForSeparation(found), underway + this.#measured.size);
  }
}
