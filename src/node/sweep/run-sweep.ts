import { Agreement } from '../../measure/point/agreement.js';
import { joinEnvironments } from '../../measure/point/environment.js';
import { alignUnits } from '../../result/metric-units.js';
import { createResult, type Environment, type Point, type Result, type Source } from '../../result/result.js';
import type { Shard } from '../../space/shard.js';
import { randomSeed } from '../../stats/shuffle.js';
import { withRecoveredUnits } from '../collect/metrics.js';
import { digestOf } from './digest.js';
import { Journal, type JournalEntry, type JournalHeader } from './journal.js';
import { ProgressDisplay } from './progress-display.js';
import { resumeJournal, setJournalAside } from './resume.js';
import type { FileDigests, Sweep, SweepRun, Tally } from './sweep.js';

/** How to run a sweep on this machine. */
export interface RunSweepOptions {
  shard?: Shard;
  /** Where finished points are appended as they come. */
  journalPath?: string;
  /** Whether to keep what the journal holds, and measure only the rest. */
  resume?: boolean;
  showProgress?: boolean;
  source?: Source;
  signal: AbortSignal;
}

/** What came of a sweep. With an `error` it stopped early, and the result holds what was finished by then. */
export interface Outcome {
  result: Result;
  error?: unknown;
}

/** Puts a sweep's points in declared order, and marks the result with the sweep and the shard that it is of. */
function sweepResult(
  sweep: Sweep,
  { shard, source }: RunSweepOptions,
  environments: Environment[],
  points: Point[],
  sources: FileDigests,
  complete: boolean,
): Result {
  const shards = shard && { count: shard.count, finished: complete ? [shard.index] : [] };
  const { points: ordered, ...result } = createResult(environments, points.toSorted(byPlace), complete);
  const id = digestOf(sweep.identity);
  return {
    ...result,
    sweep: {
      id,
      ...(sweep.settings && { settings: sweep.settings }),
      ...(shards && { shards }),
      ...(Object.keys(sources).length > 0 && { sources }),
    },
    ...(source && { source }),
    points: alignUnits(ordered),
  };
}

/** An added point follows the declared one below it. */
function byPlace(a: Point, b: Point): number {
  const placeOf = ({ index = 0, refined }: Point): number => (refined ? refined.after + 0.5 : index);
  const sizeOf = ({ params, refined }: Point): number => (refined ? (params[refined.parameter] as number) : 0);
  return placeOf(a) - placeOf(b) || sizeOf(a) - sizeOf(b) || (a.index ?? 0) - (b.index ?? 0);
}

/** Measures a sweep here, journalling each finished point and showing progress. */
export async function runSweep(sweep: Sweep, options: RunSweepOptions): Promise<Outcome> {
  const { shard, journalPath, resume, signal } = options;
  const header: JournalHeader = {
    journal: 'sweepbench',
    version: 1,
    identity: sweep.identity,
    settings: sweep.settings,
    shard,
    seed: randomSeed(),
  };
  const earlier = journalPath && resume ? resumeJournal(journalPath, header, sweep) : null;
  const environments = earlier?.environments ?? [];
  const sources = earlier?.sources ?? {};
  // A journal may be from before a benchmark was told from its namesake in another file.
  const names = new Map(earlier ? sweep.points.map(({ index, benchmark }) => [index, benchmark]) : []);
  const finished = new Map(
    earlier?.points.map((point) => {
      const benchmark = names.get(point.refined?.after ?? (point.index as number)) ?? point.benchmark;
      return [point.index, withRecoveredUnits({ ...point, benchmark }, environments)];
    }),
  );
  let added = [...finished.values()].filter((point) => point.refined).length;
  const declaredDone = (): number => finished.size - added;
  const tally = (): Tally | undefined => sweep.tally?.((index) => finished.has(index));
  const { done = declaredDone(), total = sweep.points.length } = tally() ?? {};
  const display = new ProgressDisplay(total, done, options.showProgress);
  const draw = (partial?: number): void => {
    const own = tally();
    if (own) display.show(own);
    else display.draw(declaredDone(), partial);
  };
  if (earlier) display.log(`Resuming: ${done} of ${total} points are already measured.\n`);
  else if (resume) display.log('There is no journal to resume from, so every point is measured.\n');
  else if (journalPath) display.log(setJournalAside(journalPath) ?? '');
  const journal = journalPath ? new Journal(journalPath, earlier ?? header) : undefined;
  const append = (entry: JournalEntry): void => journal?.append(entry);
  // Comes before each piece of work, so that no journal holds work without the files that it was measured with.
  const recordSources = (): void => {
    const fresh = sweep.sources?.fresh() ?? {};
    if (Object.keys(fresh).length > 0) append({ sources: fresh });
    Object.assign(sources, fresh);
  };

  const agreement = new Agreement();
  const soFar = (complete = false): Result =>
    sweepResult(sweep, options, environments, [...finished.values()], sources, complete);
  let isFollowedUp = !sweep.followUp;
  let error: unknown;
  try {
    draw();
    const run: SweepRun = {
      points: sweep.points.filter((point) => !finished.has(point.index)),
      notes: earlier?.notes ?? [],
      seed: (earlier?.header ?? header).seed,
      signal,
      agreement,
      report(measured, environment) {
        recordSources();
        const point = { ...measured, environment: slotOf(environment, environments, append) };
        if (point.refined && !finished.has(point.index)) added++;
        finished.set(point.index, point);
        append({ point });
      },
      note(note) {
        recordSources();
        append({ note });
      },
      idle: draw,
      log: (text) => display.log(text),
    };
    await sweep.measure(run);
    if (sweep.followUp && declaredDone() === sweep.points.length) {
      await sweep.followUp(run, soFar);
      isFollowedUp = !signal.aborted;
    }
  } catch (thrown) {
    error = thrown;
  }
  journal?.close();
  display.finish(tally()?.done ?? declaredDone());
  const result = soFar(declaredDone() === sweep.points.length && isFollowedUp);
  for (const rivals of sweep.rivals?.(result.points) ?? []) agreement.flag(rivals);
  return { result, error };
}

/** Processes on one machine share an environment, although each finds a slightly different clock step. */
function slotOf(reported: Environment, environments: Environment[], append: (entry: JournalEntry) => void): number {
  const node = process.env.SLURMD_NODENAME;
  const environment = node ? { ...reported, node } : reported;
  const same = (other: Environment): boolean =>
    (['runtime', 'version', 'os', 'cpu', 'cores', 'node', 'nodeEnv', 'seed'] as const).every(
      (key) => other[key] === environment[key],
    );
  const found = environments.findIndex(same);
  const slot = found < 0 ? environments.length : found;
  const known = environments[slot];
  const joined = known ? joinEnvironments(known, environment) : environment;
  const count = ({ missing, notes }: Environment): number => Object.keys({ ...missing, ...notes }).length;
  if (!known || count(joined) > count(known)) {
    environments[slot] = joined;
    append({ slot, environment: environments[slot] });
  }
  return slot;
}
