// The scheduler decides which points are open together, whose turn it is and when to stop. It sees only answers to
// its orders, and so is the same whether the turns run in this process, in others or in pages.
import { createShuffle, type Shuffle } from '../../stats/shuffle.js';
import type { PlannedTask } from '../define/plan.js';
import { type Assignment, Blocks } from './blocks.js';
import { CoreWatch } from './core-watch.js';
import { MemoryPasses } from './memory-pass.js';

/** Measures the combinations of one benchmark, and remembers what holds for all its processes. */
export class Scheduler {
  readonly shuffle: Shuffle;
  readonly #memory = new MemoryPasses();
  readonly core: CoreWatch;
  #oneAtATime = false;

  /** `core` may be shared with other schedulers of the same runtime. */
  constructor(seed: number, core = new CoreWatch()) {
    this.core = core;
    this.shuffle = createShuffle(seed);
  }

  /** From now on, no two points are open together. */
  stopInterleaving(): void {
    this.#oneAtATime = true;
  }

  /** Measures combinations, block by block. They are taken only as they are needed. */
  async measure(combinations: Iterable<PlannedTask[]>, assignment: Assignment): Promise<void> {
    const { isAborted } = assignment;
    const blocks = new Blocks(assignment, this.shuffle, this.#memory, this.core);
    try {
      for (const rivals of combinations) {
        if (isAborted()) break;
        const refused: PlannedTask[] = [];
        for (const task of rivals) {
          if (isAborted()) break;
          if (blocks.overflows) await blocks.measure();
          if (this.#oneAtATime || !task.settings.interleave) await blocks.measureAlone(task, rivals);
          else if (!(await blocks.admit(task, rivals))) refused.push(task);
        }
        // A setup that works alone, and did not beside others, wants something that only one can have, such as a port.
        for (const task of refused)
          if (!isAborted() && (await blocks.measureAlone(task, rivals))) this.stopInterleaving();
        if (blocks.full) await blocks.measure();
      }
      await blocks.measure();
    } finally {
      await blocks.abandon();
    }
  }
}
