import type { Environment, Point } from '../../result/result.js';
import { formatTime } from '../../result/units.js';
import type { Measurement } from './measurement.js';
import { latencyReason } from './single-calls.js';
import type { Wording } from './wording.js';

/** A machine whose pace alone would widen an interval this far is worth a note. */
const WANDERING_MARGIN = 0.05;

/** The note for a run in which the machine changed speed. */
export const WANDERING = {
  pace: 'The machine changed speed during the run: trust the ratios more than the times, or use a quieter machine.',
};

/** Whether the machine's pace accounts for most of a wide margin. */
export function isWandering({ margin, rawMargin }: { margin: number; rawMargin: number }): boolean {
  return rawMargin > WANDERING_MARGIN && rawMargin > 2 * margin;
}

/** Where a point was measured, with the reason for each figure that it lacks. */
export function environmentOf(measurement: Measurement, point: Point, seed: number, wording: Wording): Environment {
  const { facts, task, timing, findings } = measurement;
  const missing = { ...facts.environment.missing };
  const explain = (name: string, on: boolean, probed: boolean, value: unknown, reason: string): void => {
    if (!on) missing[name] ??= 'turned off';
    else if (!probed) missing[name] ??= 'the host has no probe';
    else if (value === null && point.status === 'ok') missing[name] ??= findings?.losses[name] ?? reason;
  };
  const { cpu, memory, runs } = task.settings;
  const unseen = 'the collector freed memory unseen during some calls';
  const { cpuResolutionNs } = facts.clock;
  const steps = cpuResolutionNs ? `, which moves in steps of ${formatTime(cpuResolutionNs)}` : '';
  const tooQuick = `some calls were too quick for the CPU clock${steps}`;
  const tooFew = `too few calls to tell; raise ${runs ? wording.runs : wording.maxTime}`;
  const mixed = 'some calls could not be told from their setupEach';
  explain('cpu', cpu, facts.hasCpu, point.cpu, findings?.hasSetupEach ? mixed : tooQuick);
  explain('allocated', memory, facts.hasMemory, point.memory?.allocated, unseen);
  explain('peak', memory, facts.hasMemory, point.memory?.peak, unseen);
  explain('retained', memory, facts.hasMemory, point.memory?.retained, tooFew);
  if (point.latency === null) missing.latency ??= latencyReason(measurement, wording);
  return {
    ...facts.environment,
    seed,
    missing,
    ...(timing && !timing.machine && isWandering(timing.estimate) && { notes: WANDERING }),
  };
}

/** An environment with the reasons and notes of another of the same machine added. Its own come first. */
export function joinEnvironments(known: Environment, other: Environment): Environment {
  const notes = (known.notes || other.notes) && { notes: { ...other.notes, ...known.notes } };
  return { ...other, ...known, missing: { ...other.missing, ...known.missing }, ...notes };
}
