import type { Context } from '../../../measure/context.js';
import { type Plan, type Task, tasksOf } from '../../../measure/define/plan.js';
import { trackProgress } from '../../../measure/progress.js';
import { measureSweep } from '../../../measure/sweep.js';
import { describeError } from '../../../measure/trial.js';
import type { Point } from '../../../result/result.js';
import type { Channel, Job, Reply } from '../protocol.js';
import { listPlans } from './list.js';
import { type BenchModule, plansOf } from './load.js';

/** A lone worker reports this often. Isolated ones change over sooner, so that the machine's moods fall on all. */
const TURN_MS = 500;
const ISOLATED_TURN_MS = 40;

/** The whole life of a worker, in a process or in a page. */
export async function work(channel: Channel): Promise<void> {
  const { job, bundles } = (await channel.ask({ type: 'hello' })) as Required<Reply>;
  let phase = 'load';
  try {
    const modules: BenchModule[] = [];
    for (const url of bundles) modules.push(await import(url));
    phase = 'definition';
    const plans = modules.map((module) => plansOf(module, job.overrides));
    phase = job.kind;
    if (job.kind === 'measure') await measure(job, plans, channel);
    else await channel.ask({ type: 'listed', listings: listPlans(plans[0], job.filters, job.shard, job.seat) });
  } catch (reason) {
    await channel.ask({ type: 'refused', error: describeError(phase, reason) });
  }
}

async function measure(job: Job & { kind: 'measure' }, plans: Plan[][], channel: Channel): Promise<void> {
  const [[[firstBundle, firstDefinition]]] = job.combinations;
  const plan = plans[firstBundle][firstDefinition];
  const { onPoint, onProgress, signal } = plan.definition;
  const { sharers } = job;
  const turnMs = sharers > 1 ? ISOLATED_TURN_MS : TURN_MS;
  const stop = new AbortController();
  const progress = trackProgress(job.combinations.flat().length);
  const points: Point[] = [];
  let done = 0;
  let turnAtMs = Number.NEGATIVE_INFINITY;

  function* combinations(): Generator<Task[]> {
    for (const addresses of job.combinations) {
      yield addresses.map(([bundle, definition, combination, caseIndex, index]) => ({
        ...tasksOf(plans[bundle][definition], combination)[caseIndex],
        index,
      }));
    }
  }
  async function turn({ environment, underway }: Pick<Context, 'environment' | 'underway'>): Promise<void> {
    if (points.length === 0 && performance.now() - turnAtMs < turnMs) return;
    if ((await channel.ask({ type: 'turn', points: points.splice(0), environment, underway })).stop) stop.abort();
    turnAtMs = performance.now();
  }

  onProgress?.(progress(0));
  const environment = await measureSweep(
    {
      ...plan,
      definition: { ...plan.definition, signal: signal ? AbortSignal.any([signal, stop.signal]) : stop.signal },
    },
    combinations(),
    (point, underway) => {
      points.push(point);
      onPoint?.(point);
      onProgress?.(progress(++done, underway));
    },
    { turn, sharers, mark: (task, phase) => channel.mark(task.index, phase, job.careful) },
  );
  await channel.ask({ type: 'done', points, environment, underway: 0 });
}
