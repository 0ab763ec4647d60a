import { describeHiddenFirstCalls } from '../../analysis/first-calls.js';
import { groupBy } from '../../result/group.js';
import { missingShards } from '../../result/merge.js';
import type { Memory, Point, Result } from '../../result/result.js';
import { abridge, plural } from './phrases.js';
import { describeMachine, describeRuntime, seriesNames } from './series.js';
import { sharedCoreNotes } from './shared-core-note.js';

const FIGURE_NAMES: Record<string, string> = {
  cpu: 'CPU time',
  allocated: 'allocated memory',
  peak: 'peak memory',
  retained: 'retained memory',
  latency: 'percentiles',
  machine: "the machine's model",
};

/** Ascending numbers with runs of three or more folded: `1, 2, 5-9`. */
function describeNumbers(numbers: number[]): string {
  const runs = groupBy(numbers.entries(), ([i, number]) => number - i).map((run) => run.map(([, number]) => number));
  return abridge(
    runs.flatMap((run) => (run.length > 2 ? [`${run[0]}-${run.at(-1)}`] : run.map(String))),
    20,
  );
}

function progressNotes(result: Result): string[] {
  const shards = result.sweep?.shards;
  const missing = missingShards(result);
  if (!shards || missing.length === 0) {
    return result.complete ? [] : ['This result is incomplete: the sweep was interrupted, or a part of it is missing.'];
  }
  const [noun, verb] = missing.length === 1 ? ['shard', 'is'] : ['shards', 'are'];
  const absent = `${noun} ${describeNumbers(missing)} of ${shards.count} ${verb} missing`;
  return result.complete
    ? [`This is one part of a sweep: ${absent}. Join the parts with sweepbench merge.`]
    : [`This result is incomplete: ${absent} or unfinished.`];
}

function machineNotes(result: Result): string[] {
  const names = seriesNames(result);
  return groupBy(result.environments.entries(), ([i]) => names[i]).flatMap((series) => {
    const setups = new Set(
      series.map(([, one]) => `${describeRuntime(one)} on ${describeMachine(one) || 'an unknown machine'}`),
    );
    if (setups.size < 2) return [];
    const parts = result.sweep?.shards ? 'Shards' : 'Parts of this result';
    return [
      `${parts} ran on different machines (${abridge([...setups], 3, '; ')}), so a step in the figures may come from the machine.`,
    ];
  });
}

/** One sentence a topic, however many shards and runtimes made it. */
function runNotes({ environments }: Result): string[] {
  const notes = new Map(environments.flatMap((environment) => Object.entries(environment.notes ?? {})));
  return [...notes.values()].filter((note) => typeof note === 'string');
}

const MODES = {
  'first-call': 'each sample is the first call in a fresh process or page',
  concurrent: 'the time is that from one finished call to the next, and the percentiles are of single calls',
};

function modeNotes({ points }: Result): string[] {
  return Object.entries(MODES).flatMap(([mode, meaning]) => {
    const names = new Set(points.flatMap((point) => (point.mode === mode ? point.benchmark : [])));
    return names.size > 0 ? [`In ${abridge([...names], 3)}, ${meaning}.`] : [];
  });
}

function hasFigure({ cpu, memory, latency }: Point, key: string): boolean {
  if (key === 'latency') return !!latency;
  return typeof (key === 'cpu' ? cpu?.estimate : memory?.[key as keyof Memory]) === 'number';
}

function missingFigureNotes({ environments, points }: Result): string[] {
  const runtimeOf = (point: Point): string => environments[point.environment].runtime;
  const inRuntime = new Map(groupBy(points, runtimeOf).map((some) => [runtimeOf(some[0]), some]));
  const gaps = environments.flatMap(({ runtime, missing }) =>
    Object.entries(missing ?? {}).map(([key, reason]) => {
      const partly = inRuntime.get(runtime)?.some((point) => hasFigure(point, key));
      const where = `${partly ? 'for some points ' : ''}in ${runtime}`;
      return { where, reason, figure: Object.hasOwn(FIGURE_NAMES, key) ? FIGURE_NAMES[key] : key };
    }),
  );
  const notes = groupBy(gaps, ({ where, reason }) => JSON.stringify([where, reason])).map((same) => {
    const figures = [...new Set(same.map(({ figure }) => figure))]
      .join(', ')
      .replace(/ memory(?=, \w+ memory)/g, '')
      .replace(/, ([^,]*)$/, ' or $1');
    return `No reading of ${figures} ${same[0].where}: ${same[0].reason.replace(/\.$/, '')}.`;
  });
  const untimed = points.filter(({ status, wall }) => status === 'ok' && !wall).length;
  if (untimed > 0) notes.push(`No time for ${plural(untimed, 'point')}: too quick for the clock.`);
  return notes;
}

/**
 * What a reader must know of a result as a whole, as plain sentences: that it is incomplete and which shards are
 * missing, that its parts ran on different machines, and why a figure is absent.
 */
export function resultNotes(result: Result): string[] {
  const empty = result.points.length === 0 ? ['This result has no points.'] : [];
  return [
    ...empty,
    ...progressNotes(result),
    ...machineNotes(result),
    ...runNotes(result),
    ...modeNotes(result),
    ...describeHiddenFirstCalls(result.points),
    ...sharedCoreNotes(result.points),
    ...missingFigureNotes(result),
  ];
}
