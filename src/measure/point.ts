import type { Cpu, Memory, Point, Wall } from '../result/result.js';
import { formatBytes, formatPercent, formatTime } from '../result/units.js';
import { estimateCosts, wallOf } from '../stats/estimate.js';
import { summarize } from '../stats/summarize.js';
import type { Context } from './context.js';
import { probeOf } from './memory.js';
import { leaks } from './retention.js';
import { clockMargin, isDrifting } from './settling.js';
import { createSink, privateLoop } from './timing/loop.js';
import type { Trial } from './trial.js';

/** A machine whose pace alone would widen an interval this far is worth a warning. */
const UNSTEADY_MACHINE = 0.05;

/** No engine takes this long over an empty call, so slower points need no check against one. */
const SURELY_WORK_NS = 50;

/** The compiler works in bursts. Threads that are busy for this share of the time are the function's own. */
const OWN_THREADS_SHARE = 0.5;

/** A point with no figures yet. */
export function emptyPoint(planned: Pick<Point, 'benchmark' | 'case' | 'params' | 'index'>): Point {
  return {
    benchmark: planned.benchmark,
    case: planned.case,
    params: { ...planned.params },
    index: planned.index,
    environment: 0,
    status: 'ok',
    calls: 0,
    wall: null,
    cpu: null,
    memory: null,
    outputs: [],
    metrics: {},
    warnings: [],
  };
}

/** The row of a finished trial. */
export function pointOf(trial: Trial): Point {
  const { task, tally, status, error, outputs, warnings } = trial;
  const point = { ...emptyPoint({ ...task, benchmark: task.plan.name }), status, outputs };
  if (error) return { ...point, error };
  if (tally.samples.totalCalls === 0 && trial.latest) tally.add(trial.latest);
  const wall = wallFor(trial);
  return {
    ...point,
    calls: tally.samples.totalCalls,
    wall,
    cpu: cpuFor(trial, wall),
    memory: memoryFor(trial),
    metrics: Object.fromEntries(Array.from(trial.metrics, ([name, values]) => [name, summarize(values).mean])),
    warnings,
  };
}

function wallFor(trial: Trial): Wall | null {
  const { task, tally, context } = trial;
  const { samples } = tally;
  const { plan } = task;
  const rounding = clockMargin(trial);
  if (!(rounding <= 2 * plan.precision)) {
    const remedy = plan.runs
      ? 'leave out runs, so that calls are timed in batches'
      : 'raise maxTimeMs, or give each call more work';
    trial.warn(
      'coarse-clock',
      `The clock moves in steps of ${formatTime(context.resolutionNs)}, too coarse for these calls: ${remedy}.`,
    );
  }
  if (samples.totalNs === 0) return null;

  trial.estimate ??= estimateCosts([samples])[0];
  const { costNs, drift, rawMargin } = trial.estimate;
  const drifting = isDrifting(trial);
  const margin = Math.max(trial.estimate.margin, rounding, drifting ? Math.abs(drift) / 2 : 0);
  if (drifting) {
    const change = `${drift > 0 ? 'rose' : 'fell'} by ${formatPercent(Math.abs(drift))}`;
    trial.warn(
      'unsteady',
      `The time of a call ${change} during the run: look for state that builds up, or allow more warm-up.`,
    );
  } else if (rawMargin > UNSTEADY_MACHINE && rawMargin > 2 * margin) {
    trial.warn(
      'unsteady',
      'The machine changed speed during the run: trust the ratios more than the times, or use a quieter machine.',
    );
  }
  if (!(margin <= plan.precision) && (!plan.runs || plan.definition.precision)) {
    const reached = margin ? `The interval is ±${formatPercent(margin)}` : 'One sample gives no interval';
    trial.warn('imprecise', `${reached}, short of the precision asked for: raise ${plan.runs ? 'runs' : 'maxTimeMs'}.`);
  }
  if (!plan.runs && costNs < SURELY_WORK_NS && costNs < Math.max(1, 1.5 * emptyCallNs(context))) {
    trial.warn(
      'optimized-away',
      'This is about the cost of an empty function: return the result, and take the data from the input.',
    );
  }
  // Samples get the estimate's correction for the machine, or it could lie outside them all.
  const factor = plan.runs ? 1 : (costNs * samples.totalCalls) / samples.totalNs;
  return wallOf(
    samples.costsNs().map((ns) => ns * factor),
    { costNs, margin },
  );
}

function emptyCallNs(context: Context): number {
  if (context.emptyCallNs === undefined) {
    const [loop, empty, calls] = [privateLoop(), (): void => {}, 2e5];
    const costs = Array.from({ length: 40 }, () => {
      const start = context.host.now();
      loop(empty, [0], 0, 0, 0, calls, createSink());
      return (context.host.now() - start) / calls;
    });
    context.emptyCallNs = summarize(costs.slice(30)).median;
  }
  return context.emptyCallNs;
}

function cpuFor({ task, tally, context }: Trial, wall: Wall | null): Cpu | null {
  const readNs = tally.userNs + tally.systemNs;
  // As a share of the wall time, so that what was done for the machine's pace is done here too.
  const perCall = wall ? wall.estimate / tally.samples.totalNs : 1 / tally.samples.totalCalls;
  const compilingNs = tally.compilingNs < tally.samples.totalNs * OWN_THREADS_SHARE ? tally.compilingNs : 0;
  const estimate = (readNs - compilingNs - tally.batches * context.cpuOverheadNs) * perCall;
  if (!task.plan.cpu || !context.host.cpu) return null;
  if (!(estimate > 0)) {
    context.environment.missing.cpu ??= 'some calls were too quick for the CPU clock';
    return null;
  }
  const user = (estimate * tally.userNs) / readNs;
  return { estimate, user, system: Math.max(estimate - user, 0) };
}

function memoryFor(trial: Trial): Memory | null {
  if (!probeOf(trial)) return null;
  const figure = (name: keyof Memory, statistic: 'median' | 'min', reason: string): number | null => {
    const readings = trial.memory[name];
    if (readings.length > 0) return summarize(readings)[statistic];
    trial.context.environment.missing[name] ??= reason;
    return null;
  };
  const leaking = leaks(trial);
  const retained = figure('retained', leaking ? 'median' : 'min', 'too few calls to tell; raise maxTimeMs or runs');
  if (leaking) {
    const bytes = formatBytes(retained as number);
    trial.warn('leak', `Each call keeps ${bytes} reachable: look for a cache, list or listener that only grows.`);
  }
  const unseen = 'the collector freed memory unseen during some calls';
  return {
    allocated: figure('allocated', 'median', unseen),
    peak: figure('peak', 'median', unseen),
    retained,
  };
}
