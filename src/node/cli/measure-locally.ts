import { existsSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Result } from '../../result/result.js';
import { load } from '../files/load.js';
import { lock } from '../files/lock.js';
import { formatOfPath } from '../files/render.js';
import { sourceAround } from '../sides/git/commits.js';
import { digestOf } from '../sweep/digest.js';
import { journalPathOf } from '../sweep/journal.js';
import { settingsMismatch, sourcesMismatch } from '../sweep/resume.js';
import { hasFailures, reopenFailures } from '../sweep/retry.js';
import { runSweep } from '../sweep/run-sweep.js';
import type { Sweep } from '../sweep/sweep.js';
import { UsageError } from '../usage-error.js';
import { INTERRUPTED } from './interrupt.js';
import type { MeasuringFlags } from './options.js';
import { saveAndPrint, statusOf } from './output.js';

/** What a subcommand may do otherwise than `run` does. */
export interface LocalOptions {
  signal: AbortSignal;
  /** A journal in a place of the subcommand's own, which stays when the sweep is complete. */
  journalPath?: string;
  /** Saves and prints the result, and returns the exit status. */
  finish?(result: Result): Promise<number>;
}

/** The saved result of an earlier run of this very sweep that ran to its end, if there is one. */
async function finishedEarlier(sweep: Sweep, { save = [], shard }: MeasuringFlags): Promise<Result | null> {
  const path = save.find((file) => formatOfPath(file) === 'json' && existsSync(file));
  const result = path ? await load(path).catch(() => null) : null;
  const shards = shard && { count: shard.count, finished: [shard.index] };
  const same =
    result?.sweep?.id === digestOf(sweep.identity) && JSON.stringify(result.sweep.shards) === JSON.stringify(shards);
  if (!same || !result.complete) return null;
  const { settings, sources } = result.sweep ?? {};
  return settingsMismatch(settings, sweep.settings) || sourcesMismatch(sweep, sources) ? null : result;
}

/** Measures a sweep on this machine, saves and prints what came of it, and returns the exit status. */
export async function measureLocally(sweep: Sweep, flags: MeasuringFlags, options: LocalOptions): Promise<number> {
  const { signal, finish = (result) => saveAndPrint(result, flags).then(() => statusOf(result)) } = options;
  const { shard, resume, retryFailed, save, progressBar } = flags;
  const journalPath = options.journalPath ?? (save && journalPathOf(save[0]));
  if (resume && !journalPath)
    throw new UsageError('--resume needs --save: the journal lies beside the first saved file');
  // A journal beside a saved file is covered by that file's lock.
  if (options.journalPath) await lock(`${options.journalPath}.lock`, dirname(options.journalPath));

  const earlier = resume && journalPath && !existsSync(journalPath) ? await finishedEarlier(sweep, flags) : null;
  if (earlier && !(retryFailed && hasFailures(earlier))) {
    const retry = hasFailures(earlier) ? ' --retry-failed measures the failed ones again.' : '';
    process.stderr.write(`Nothing to resume: every point is already measured.${retry}\n`);
    return finish(earlier);
  }
  if (retryFailed && journalPath) await reopenFailures(journalPath, sweep, shard, earlier);
  const source = sourceAround('.');
  const { result, error } = await runSweep(sweep, {
    shard,
    journalPath,
    resume,
    signal,
    source,
    showProgress: progressBar,
  });
  // An earlier file is worth more than an empty result, or than the part of a failed run that the journal holds anyhow.
  const replaces = save?.some((path) => existsSync(path));
  const empty = !result.complete && result.points.length === 0;
  const withheld = error ? empty || replaces : empty && replaces && signal.aborted;
  const status = withheld ? INTERRUPTED : await finish(result).catch((failure) => Promise.reject(error ?? failure));
  if (withheld && replaces) process.stderr.write('Nothing was saved, so earlier files are as they were.\n');
  // Runs of exec are kept even where no point is finished.
  if (error && journalPath && (!empty || options.journalPath))
    process.stderr.write('The same command with --resume keeps the finished points.\n');
  if (error) throw error;
  if (result.complete && journalPath && !options.journalPath) rmSync(journalPath, { force: true });
  if (result.complete || !signal.aborted) return status;
  process.stderr.write(
    journalPath ? 'Interrupted. The same command with --resume measures the rest.\n' : 'Interrupted.\n',
  );
  return INTERRUPTED;
}
