import { setTimeout as sleep } from 'node:timers/promises';
import { groupBy } from '../../result/group.js';
import { ProgressDisplay } from '../sweep/progress-display.js';
import { cancel, type QueuedTask, queuedTasks } from './commands.js';
import type { Ledger } from './ledger.js';

/** squeue is a call to the cluster's one controller: it is asked at this share of the time waited, within these limits. */
const POLL_SHARE = 0.2;
const SHORTEST_POLL_MS = 2000;
const LONGEST_POLL_MS = 60_000;

/** A controller may be restarting, so squeue may fail this many times running. */
const MOST_FAILURES = 5;

/** Cancelled tasks get this many looks, a second apart, to save and leave. Their journals are read in any case. */
const LEAVING_POLLS = 5;

/** The live tasks of all that a ledger has submitted. */
export async function tasksOf({ submissions }: Ledger): Promise<QueuedTask[]> {
  const places = submissions.flatMap(({ name, clusters }) =>
    (clusters?.length ? clusters : [undefined]).map((cluster) => ({ name, cluster })),
  );
  let tasks: QueuedTask[] = [];
  for (const same of groupBy(places, ({ cluster }) => cluster)) {
    const names = same.map(({ name }) => name);
    tasks = tasks.concat(await queuedTasks(names, same[0].cluster));
  }
  return tasks;
}

/** Shows progress until none of the ledger's tasks is queued, or the signal aborts. */
export async function waitForTasks(
  ledger: Ledger,
  total: number,
  showProgress: boolean,
  signal: AbortSignal,
): Promise<void> {
  const startMs = Date.now();
  let display: ProgressDisplay | undefined;
  let left = total;
  for (let failures = 0; left > 0 && !signal.aborted; ) {
    try {
      left = (await tasksOf(ledger)).length;
      failures = 0;
    } catch (error) {
      if (++failures >= MOST_FAILURES) throw error;
    }
    display ??= new ProgressDisplay(total, total - left, showProgress, 'shards');
    display.draw(total - left);
    const delayMs = Math.min(Math.max((Date.now() - startMs) * POLL_SHARE, SHORTEST_POLL_MS), LONGEST_POLL_MS);
    if (left > 0) await sleep(delayMs, null, { signal }).catch(() => {});
  }
  display?.finish(total - left);
}

/** Cancels a ledger's tasks, and no other job. */
export async function cancelTasks(ledger: Ledger): Promise<void> {
  await cancel(await tasksOf(ledger));
  for (let poll = 0; poll < LEAVING_POLLS && (await tasksOf(ledger)).length > 0; poll++) await sleep(1000);
}
