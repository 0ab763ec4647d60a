import { dirname } from 'node:path';
import { printable } from '../../report/text/printable.js';
import { groupBy } from '../../result/group.js';
import type { Point } from '../../result/result.js';
import type { SweepRun } from '../sweep/sweep.js';
import { assertHadRoom } from './disk-room.js';
import type { ExecOptions } from './options.js';
import type { ExecPlan } from './plan.js';
import { PointRuns, type Run } from './point-runs.js';
import type { ProgramWatch } from './program-watch.js';
import { readOutput } from './read-output.js';
import type { RunFiles } from './run-files.js';
import type { Failure, Shell, Terms } from './shell.js';

/** What the rounds work with. */
export interface Rounds {
  options: ExecOptions;
  plan: ExecPlan;
  run: SweepRun;
  shell: Shell;
  programs: ProgramWatch;
  /** Absent where output is not kept. */
  files?: RunFiles;
  report(point: Point): void;
}

/** A finished run in the journal. */
type Note = { index: number; run: Run };

/**
 * Measures points in rounds, one run of each a round, so that a slow spell of the machine falls on all alike.
 * Points take turns only with those that have the same setup and cleanup: one setup may undo another's.
 */
export async function measureInRounds(rounds: Rounds): Promise<void> {
  const { options, plan, run } = rounds;
  const byIndex = new Map(run.points.map((point) => [point.index, new PointRuns(point, options)]));
  for (const note of run.notes as Note[]) byIndex.get(note.index)?.add(note.run);
  const groups = groupBy(byIndex.values(), (point) => {
    const commands = plan.commandsOf(point.planned);
    rounds.programs.expect(commands);
    return JSON.stringify([commands.setup, commands.cleanup]);
  });
  for (const group of groups) await measureGroup(rounds, group);
}

async function measureGroup(rounds: Rounds, group: PointRuns[]): Promise<void> {
  const { setup, cleanup } = rounds.plan.commandsOf(group[0].planned);
  const report = (point: PointRuns): void => rounds.report(point.toPoint());
  const failAll = (failure: Failure | null): void => {
    if (failure) for (const point of group) point.add(failure);
  };
  await withHook(rounds, setup, 'setup', async (failure) => {
    failAll(failure);
    await takeTurns(rounds, group, cleanup === undefined ? report : undefined);
    if (cleanup === undefined) return;
    await withHook(rounds, cleanup, 'cleanup', failAll);
    group.forEach(report);
  });
}

/** Runs points until each is done. Without `report` they stay unfinished, as a cleanup may yet fail them. */
async function takeTurns(rounds: Rounds, group: PointRuns[], report?: (point: PointRuns) => void): Promise<void> {
  const warm = new Set<PointRuns>();
  let partial = group.reduce((sum, point) => sum + point.progress, 0);
  // After a resume some points are a run ahead, and wait for the others.
  for (let round = 0, waiting = group; waiting.length > 0; round++) {
    const unfinished: PointRuns[] = [];
    for (const point of waiting) {
      partial -= point.progress;
      if (point.runs <= round && !point.isDone) {
        if (!warm.has(point)) await warmUp(rounds, point);
        warm.add(point);
        if (!point.isDone) await runOnce(rounds, point);
      }
      const { isDone } = point;
      if (isDone) report?.(point);
      else unfinished.push(point);
      if (!isDone || !report) partial += point.progress;
      rounds.run.idle(Math.max(partial, 0));
    }
    waiting = unfinished;
  }
}

function termsOf({ options }: Rounds, stdin?: string): Terms {
  return { stdin, accepted: options.acceptedStatuses ?? [0] };
}

async function warmUp(rounds: Rounds, point: PointRuns): Promise<void> {
  const { command, prepare, input } = rounds.plan.commandsOf(point.planned);
  const add = (failure: Failure | null): void => (failure ? point.add(failure) : undefined);
  for (let i = 0; i < rounds.options.warmup && !point.isDone; i++) {
    await withHook(rounds, prepare, 'prepare', async (unprepared) => {
      if (unprepared) point.add(unprepared);
      else await withHook(rounds, command, 'warmup', add, termsOf(rounds, input));
    });
  }
}

async function runOnce(rounds: Rounds, point: PointRuns): Promise<void> {
  const { options, plan, shell, files } = rounds;
  const { planned, runs } = point;
  const commands = plan.commandsOf(planned);
  const { command, prepare, input } = commands;
  await shell.calibrate();
  await withHook(rounds, prepare, 'prepare', async (unprepared) => {
    if (unprepared) return point.add(unprepared);
    if (options.verbose) rounds.run.log(`${command}\n`);
    const paths = files?.pathsOf(planned, runs) ?? shell.scratch;
    const timed = await shell.time(command, paths, termsOf(rounds, input));
    for (const name of rounds.programs.review(commands)) {
      rounds.run.log(`Warning: ${printable(name)} changed during the sweep, so runs before and after now differ.\n`);
    }
    const run: Run = 'phase' in timed ? timed : { ...timed, ...(await readOutput(paths.stdout)) };
    files?.record(planned, runs, 'phase' in run ? run.status : 'ok');
    rounds.run.note({ index: planned.index, run } satisfies Note);
    point.add(run);
  });
}

/** Runs an untimed command, if there is one, and keeps what it left in the background alive for the time of `next`. */
async function withHook(
  { options, run, shell, files }: Rounds,
  command: string | undefined,
  phase: string,
  next: (failure: Failure | null) => Promise<void> | void,
  terms?: Terms,
): Promise<void> {
  if (command === undefined) return next(null);
  if (options.verbose) run.log(`${phase}: ${command}\n`);
  const { failure, endGroup } = await shell.run(command, phase, terms);
  try {
    if (failure) assertHadRoom(files?.folder ?? dirname(shell.scratch.stdout), [], failure.message);
    await next(failure);
  } finally {
    endGroup();
  }
}
