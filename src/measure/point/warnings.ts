// A warning means "do not trust this number". What concerns the whole run is a note: see environment.ts.
import type { Warning } from '../../result/result.js';
import { formatBytes, formatPercent, formatTime } from '../../result/units.js';
import { PRECISION, type TaskSettings } from '../define/plan.js';
import { clockMargin, isDrifting } from './margin.js';
import type { Measurement } from './measurement.js';
import type { Wording } from './wording.js';

/** An interval wider than this cannot tell a time from one that is half as long again. */
const UNUSABLE_MARGIN = 0.3;

/** A call is taken for an empty one below this many times the cost of one, or below a nanosecond. */
const EMPTY_CALLS = 1.5;

type Rule = (measurement: Measurement, wording: Wording) => string | false | undefined;

const RULES: Record<string, Rule> = {
  unconsumed: ({ findings }) =>
    findings?.unconsumed &&
    `The function returns ${findings.unconsumed} that nobody reads, so its work is not in this time: read it to its end inside the function.`,

  pending: ({ findings }) =>
    findings?.isPending &&
    'The function returns while it is still at work, so its work is not in this time: return a promise of its end.',

  'output-changed': ({ findings }) =>
    findings?.outputChanged &&
    'Later calls do not return what the first did: if that used the input up, make it in setupEach.',

  'coarse-clock'({ timing, facts: { clock }, task: { settings } }, { runs, maxTime }) {
    if (timing && clockMargin(timing.total, clock) <= 2 * (settings.precision ?? PRECISION)) return false;
    const remedy = settings.runs
      ? `leave out ${runs}, so that calls are timed in batches`
      : `raise ${maxTime}, or give each call more work`;
    return `The clock moves in steps of ${formatTime(clock.resolutionNs)}, too coarse for these calls: ${remedy}.`;
  },

  cold: ({ timing }, { maxTime }) =>
    timing?.cold && `The function was still warming up when the time ran out, so it reads too slow: raise ${maxTime}.`,

  unsteady({ timing }) {
    if (!timing || timing.cold || !isDrifting(timing)) return false;
    const { drift } = timing.estimate;
    return `The time of a call ${drift > 0 ? 'rose' : 'fell'} by ${formatPercent(Math.abs(drift))} during the run: look for state that builds up.`;
  },

  'optimized-away': ({ timing, emptyCallNs }) =>
    timing &&
    emptyCallNs !== undefined &&
    timing.estimate.costNs < Math.max(1, EMPTY_CALLS * emptyCallNs) &&
    'This is about the cost of an empty function: return the result, and take the data from the input.',

  leak: ({ findings }) =>
    findings?.memory?.leaks &&
    `Each call keeps ${formatBytes(findings.memory.retained as number)} reachable: look for a cache, list or listener that only grows.`,

  'bad-metric': ({ findings }) =>
    findings?.badMetrics.length !== 0 &&
    `The metric "${findings?.badMetrics[0]}" was not a finite number and is left out: check what metrics returns.`,
};

/** The warnings that one process' measurement calls for. */
export function warningsOf(measurement: Measurement, wording: Wording): Warning[] {
  return Object.entries(RULES).flatMap(([code, rule]) => {
    const message = rule(measurement, wording);
    return message ? [{ code, message }] : [];
  });
}

/** A warning where the interval misses a precision that the user asked for, or is too wide to use. */
export function imprecision(margin: number, { precision, runs }: TaskSettings, remedy: string): Warning[] {
  // Who fixes the count of runs has chosen their precision with it.
  if (margin <= (precision ?? UNUSABLE_MARGIN) || (runs && !precision)) return [];
  const shortfall = precision ? 'short of the precision asked for' : 'too wide to use';
  const reached = margin ? `The interval is ±${formatPercent(margin)}, ${shortfall}` : 'One sample gives no interval';
  return [{ code: 'imprecise', message: `${reached}: ${remedy}.` }];
}
