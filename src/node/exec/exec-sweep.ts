import { abridge } from '../../report/text/phrases.js';
import { printable } from '../../report/text/printable.js';
import { sourceOf } from '../../space/range.js';
import type { Shard } from '../../space/shard.js';
import { digestOf } from '../sweep/digest.js';
import type { Sweep, SweepRun } from '../sweep/sweep.js';
import { UsageError } from '../usage-error.js';
import { startReaper } from '../workers/reaper.js';
import { shellEnvironment } from './environment.js';
import type { ExecOptions } from './options.js';
import { type ExecPlan, planCommands } from './plan.js';
import { ProgramWatch } from './program-watch.js';
import { measureInRounds } from './rounds.js';
import { RunFiles } from './run-files.js';
import { findShell, Shell } from './shell.js';

/** Enough to show what kind they are. */
const MOST_VARIABLES_NAMED = 5;

/** A sweep of shell commands, which by itself keeps no output. */
export interface ExecSweep extends Sweep, ExecPlan {
  sources: ProgramWatch;
  /** The same sweep, with each run's output kept in a folder that exists by the time it is measured. */
  into(folder: string): Sweep;
}

/** Lists a sweep of commands, or one shard of it. Nothing is run or created until it is measured. */
export function openExecSweep(options: ExecOptions, shard?: Shard): ExecSweep {
  const plan = planCommands(options, shard);
  const shellPath = findShell(options.shell);
  const programs = new ProgramWatch(options.pipedPath);

  async function measure(run: SweepRun, folder?: string): Promise<void> {
    if (run.points.length === 0) return;
    startReaper();
    const files = folder ? new RunFiles(folder, plan.combinations, options.verboseNames, shard) : undefined;
    const shell = new Shell(shellPath, run.signal, options.timeoutMs);
    const { lostVariables } = shell;
    if (lostVariables.length > 0) {
      const names = printable(abridge(lostVariables, MOST_VARIABLES_NAMED));
      run.log(`Warning: ${shellPath} does not pass these variables on, as --shell bash would: ${names}\n`);
    }
    const environmentOf = shellEnvironment(shellPath, shell.readsUsage);
    try {
      await measureInRounds({
        options,
        plan,
        run,
        shell,
        programs,
        files,
        report: (point) => run.report({ ...point, command: plan.commandsOf(point).command }, environmentOf(point)),
      });
    } catch (error) {
      if (error !== run.signal.reason || error instanceof UsageError) throw error;
    }
  }

  const sweep = { ...plan, identity: identityOf(options, plan), sources: programs, measure };
  return { ...sweep, into: (folder) => ({ ...sweep, measure: (run) => measure(run, folder) }) };
}

/** The limits on time and the accepted statuses are no part of it, so that a sweep can be resumed with others. */
function identityOf(options: ExecOptions, plan: ExecPlan): Record<string, string> {
  const { patterns, setup, prepare, cleanup, name, rawValues, runs, warmup, precision, shell, verboseNames } = options;
  return {
    commands: digestOf([patterns, setup, prepare, cleanup, ...(options.caseNames ?? [])]),
    parameters: digestOf(plan.sets.map((set) => [set.name, sourceOf(set.values) ?? set.values])),
    settings: digestOf([name, rawValues, runs, warmup, precision, shell, verboseNames]),
    ...(options.input !== undefined && { input: digestOf(options.input) }),
  };
}
