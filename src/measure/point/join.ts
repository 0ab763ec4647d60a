// One point from the measurements of several processes.

import type { Cpu, Point, Wall, Warning } from '../../result/result.js';
import { type Estimate, isInDoubt } from '../../stats/estimate.js';
import { sum } from '../../stats/sum.js';
import { summarize } from '../../stats/summarize.js';
import { combineProcesses, type ProcessRow } from '../../wasm/analysis.js';
import { isAtRest } from '../timing/core-reader.js';
import { outputVariesAmong } from './agreement.js';
import { isWandering } from './environment.js';
import { measuredMargin } from './margin.js';
import type { Measurement, Timing } from './measurement.js';
import { pointOf } from './point.js';
import { observationsOf, wallFor } from './rerun.js';
import { withSingleCalls } from './single-calls.js';
import { imprecision } from './warnings.js';
import type { Wording } from './wording.js';

/** The most samples that a joined point keeps. */
const MOST_SAMPLES = 1000;

/** These warnings may be one process' bad luck, so most must have them. Any other holds for the mean too. */
const BY_MAJORITY = ['unsteady', 'optimized-away'];

/** A point that rests on one or more processes. */
export interface Joined {
  point: Point;
  /** Whether the machine's speed changed much from one process to the next. */
  wandered: boolean;
}

type Timed = Measurement & { timing: Timing };

/**
 * Joins the measurements of rivals: a row for each point, and in it a measurement for each repeat. The processes of
 * one repeat took turns, so what their times have in common is the machine's, and is left out of their ratios.
 * With `keepsShared`, for a count of processes that was asked for, none is left out for having shared its core.
 */
export function joinRivals(rows: Measurement[][], wording: Wording, keepsShared = false): Joined[] {
  // Where one process was too quick for its clock, the others are only the slow ones.
  const timed = rows.filter((row): row is Timed[] => row.every(({ timing }) => timing));
  // A repeat that the time cap cut short, or that never had the core to itself, says nothing that others do not say better.
  const warm = preferring(timed, ({ cold }) => !cold);
  const restingLoad = timed[0]?.at(-1)?.timing.machine?.restingLoad;
  // What was taken for rest at first may have been a steady neighbour, or a core of another kind.
  const probed = preferring(warm, ({ machine }) =>
    restingLoad ? isAtRest(machine?.restingLoad ?? 0, restingLoad) : !machine?.restingLoad,
  );
  const lessened = preferring(probed, ({ machine }) => machine?.sharedCore.handling !== 'included');
  const table = keepsShared ? warm : preferring(lessened, ({ machine }) => !isInDoubt(machine));
  const combined = table[0]?.length > 1 ? combineProcesses(table.map(summaryOf)) : [];
  return rows.map((row) => {
    const place = timed.indexOf(row as Timed[]);
    const first = pointOf(row.find(({ failure }) => failure) ?? row[0], wording);
    if (first.status !== 'ok' || row.length === 1) return { point: first, wandered: false };
    const parts = (table[place] ?? row).map((measurement) => pointOf(measurement, wording));
    const estimate = combined[place];
    const observed = place >= 0 && observedIn(warm[place], table[place]);
    // A process whose time is left out has still shown what the function returns.
    const varies = outputVariesAmong(row) && { outputVaries: true };
    if (place >= 0 && !estimate) {
      const { calls, wall, cpu, warnings } = parts[0];
      const leaks = first.warnings.filter(
        ({ code }) => code === 'leak' && !warnings.some((other) => other.code === code),
      );
      const point = { ...first, calls, wall, ...observed, ...varies, cpu, warnings: [...warnings, ...leaks] };
      return { point: withSingleCalls(point, table[place]), wandered: false };
    }

    const { settings } = row[0].task;
    const remedy = `raise ${settings.runs ? wording.runs : wording.maxTime}`;
    const point: Point = {
      ...first,
      calls: sum(parts.map(({ calls }) => calls)),
      wall: estimate ? joinWalls(table[place], parts, estimate) : null,
      observedNs: undefined,
      ...observed,
      cpu: joinCpu(parts),
      outputs: settings.runs ? parts.flatMap((part) => part.outputs) : first.outputs,
      ...varies,
      warnings: [...joinWarnings(parts, first), ...(estimate ? imprecision(estimate.margin, settings, remedy) : [])],
    };
    // With the probe, the interval itself covers that.
    const wandered = !!estimate && !point.sharedCore && isWandering(estimate);
    return { point: withSingleCalls(point, table[place] ?? row), wandered };
  });
}

/** The repeats in which every rival's timing passes a test, or all of them where there is none. */
function preferring(table: Timed[][], passes: (timing: Timing) => boolean): Timed[][] {
  const isGood = (_: Timed, repeat: number): boolean => table.every((row) => passes(row[repeat].timing));
  return table[0]?.some(isGood) ? table.map((row) => row.filter(isGood)) : table;
}

/** What all the warm repeats observed, also those that the estimate does not rest on. */
function observedIn(all: Timed[], used: Timed[]): Pick<Point, 'observedNs' | 'sharedCore'> {
  const [seen, kept] = [all, used].map((row) => observationsOf(row.map(({ timing }) => timing)));
  const sharedCore = seen.sharedCore && kept.sharedCore && { ...kept.sharedCore, share: seen.sharedCore.share };
  return { observedNs: seen.observedNs, ...(sharedCore && { sharedCore }) };
}

function summaryOf(row: Timed[]): ProcessRow {
  return {
    costsNs: row.map(({ timing }) => timing.estimate.costNs),
    margin: summarize(row.map(({ timing, facts }) => measuredMargin(timing, facts) || 0)).median,
    spread: Math.max(...row.map(({ timing }) => timing.spread)),
  };
}

function joinWalls(row: Timed[], parts: Point[], estimate: Omit<Estimate, 'drift'>): Wall {
  const walls = parts.map((part) => part.wall as Wall);
  const samples = walls.flatMap((wall) => wall.samples);
  const step = Math.ceil(samples.length / MOST_SAMPLES);
  const kept = samples.filter((_, i) => i % step === 0);
  const wall = wallFor(
    row.map(({ timing }) => timing),
    kept,
    estimate,
  );
  return { ...wall, processes: walls.map((own) => own.estimate) };
}

function joinCpu(parts: Point[]): Cpu | null {
  const known = parts.flatMap((part) => part.cpu ?? []);
  const mean = (name: keyof Cpu): number => summarize(known.map((cpu) => cpu[name])).mean;
  return known.length > 0 ? { estimate: mean('estimate'), user: mean('user'), system: mean('system') } : null;
}

/** `first` has the memory pass, and so any leak, even where its time is not used. */
function joinWarnings(parts: Point[], first: Point): Warning[] {
  const all = parts.flatMap((part) => part.warnings);
  const holds = ({ code }: Warning): boolean =>
    BY_MAJORITY.includes(code)
      ? 2 * all.filter((other) => other.code === code).length > parts.length
      : code !== 'imprecise';
  return [
    ...new Map(
      [...first.warnings.filter(({ code }) => code === 'leak'), ...all]
        .filter(holds)
        .map((warning) => [warning.code, warning]),
    ).values(),
  ];
}
