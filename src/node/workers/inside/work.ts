import { type Plan, type Task, taskAt } from '../../../measure/define/plan.js';
import { describeError } from '../../../measure/execute/errors.js';
import type { Executor } from '../../../measure/execute/executor.js';
import { LocalExecutor } from '../../../measure/execute/local-executor.js';
import type { Channel, Job, Reply, Source } from '../protocol.js';
import { listPlans } from './list.js';
import { type BenchModule, importBenchFile, plansOf } from './load.js';
import { ProfiledCalls } from './profiled-calls.js';

// Taken now, since a bench file may replace it.
const nowMs = performance.now.bind(performance);

type ExecutorClass = new (...parts: ConstructorParameters<typeof LocalExecutor>) => Executor;

/** The whole life of a worker, in a process or in a page. A page brings an executor of its own. */
export async function work(channel: Channel, OwnExecutor: ExecutorClass = LocalExecutor): Promise<void> {
  const { job, urls } = (await channel.ask({ type: 'hello' })) as Required<Reply>;
  let phase = 'load';
  try {
    if (job.kind === 'measure' && job.traces) await channel.startTracing?.();
    const modules: BenchModule[] = [];
    for (const [program, url] of urls.entries()) modules.push(await importBenchFile(url, job, program));
    phase = 'definition';
    const plans = modules.map((module) => plansOf(module, job.overrides));
    phase = job.kind;
    if (job.kind === 'measure') return await obey(job, plans, channel, OwnExecutor);
    const residentBytes = globalThis.process?.memoryUsage?.rss?.();
    await channel.ask({
      type: 'listed',
      listings: listPlans(plans[0], job.filters, job.shard, job.combinationsBefore, modules[0].plainNames),
      residentBytes,
      notes: modules[0].notes,
    });
  } catch (reason) {
    await channel.ask({ type: 'refused', error: describeError(phase, reason) });
  }
}

/** Carries out the command's orders until there are no more. */
async function obey(
  { sources, marksAll }: Job & { kind: 'measure' },
  plans: Plan[][],
  channel: Channel,
  OwnExecutor: ExecutorClass,
): Promise<void> {
  const planOf = ({ program, definition }: Source): Plan => plans[program][definition];
  const taskOf = (index: number): Task => {
    const source = sources.findLast(({ firstIndex }) => firstIndex <= index) as Source;
    return { ...taskAt(planOf(source), index - source.firstIndex), index };
  };
  const plan = planOf(sources[0]);
  const mark = (task: Task, phase: string): void => channel.mark(task.index, phase, marksAll);
  const executor = new OwnExecutor(plan, taskOf, mark);
  let profiled: ProfiledCalls | undefined;

  let { command } = await channel.ask({ type: 'ready', facts: executor.facts, pid: globalThis.process?.pid });
  while (command) {
    if (command.type === 'profile') {
      const asked = command.step;
      profiled ??= new ProfiledCalls(plan, taskOf, mark);
      const step = await (asked.type === 'inspect' || asked.type === 'trace' || asked.type === 'use'
        ? channel.takeStep?.(asked)
        : profiled.take(asked));
      ({ command } = await channel.ask({
        type: 'answered',
        answers: [],
        busyNs: 0,
        final: asked.type === 'close',
        step,
      }));
      continue;
    }
    const startMs = nowMs();
    if (command.type === 'announce') {
      if (command.point) plan.definition.onPoint?.(command.point);
      plan.definition.onProgress?.(command.progress);
    }
    const answers = command.type === 'execute' ? await executor.execute(command.action, command.orders) : [];
    const final = command.type === 'announce' || command.action === 'close';
    ({ command } = await channel.ask({ type: 'answered', answers, busyNs: (nowMs() - startMs) * 1e6, final }));
  }
}
