// `sweepbench history` and `sweepbench bisect`.
import { existsSync, realpathSync } from 'node:fs';
import { Command } from 'commander';
import type { History } from '../../analysis/history-types.js';
import { comparedAnything, namerOf } from '../../report/text/history-text.js';
import { plural, shortHash } from '../../report/text/phrases.js';
import { printable } from '../../report/text/printable.js';
import { HISTORY_FORMATS } from '../files/render-history.js';
import { Investigation, type Request } from '../history/investigation.js';
import { commitsBetween, sourceAround } from '../sides/git/commits.js';
import { commitOf } from '../sides/git/repository.js';
import { benchFilesIn, projectRoot } from '../sides/project-sides.js';
import { journalPathOf } from '../sweep/journal.js';
import { UsageError } from '../usage-error.js';
import { benchOptionsOf, withBenchOptions } from './bench-options.js';
import { withComparingOptions } from './comparing-options.js';
import { type CompareFlags, INCONCLUSIVE } from './comparison-output.js';
import { outputHistory } from './history-output.js';
import { INTERRUPTED, interruption } from './interrupt.js';
import { milliseconds, withExamples, withOutputOptions } from './options.js';
import { checkSaves } from './output.js';
import { checkProfileFolder, withProfileOption } from './profiling.js';
import { checkThresholds, thresholdsOf } from './thresholds.js';

/** What the operands ask for. */
interface Range {
  method: Request['method'];
  from: string;
  to: string;
  paths: string[];
}

const FILES = 'bench files or folders, as for run';

function withSearchOptions(command: Command): Command {
  withComparingOptions(command, 'each commit').option(
    '--time-limit <time>',
    'stop after this long, as in 30m; --resume goes on',
    milliseconds,
  );
  withProfileOption(command, 'profile both sides of each step into this folder, and name the functions behind it');
  return withOutputOptions(withBenchOptions(command), HISTORY_FORMATS);
}

/** `sweepbench history`. */
export function historyCommand(): Command {
  const command = new Command('history')
    .summary('find every commit that made something slower or faster')
    .description(
      "Runs today's benchmarks over a range of commits, by first parents. Exits 3 if nothing could be compared.",
    )
    .argument('<range>', 'two git revisions, as in v1.0..HEAD; the second is HEAD by default')
    .argument('[files...]', FILES)
    .action(async (range: string, paths: string[], flags: CompareFlags) => {
      const [from, to, ...more] = range.split('..');
      if (!from || to?.startsWith('.') || more.length > 0)
        throw new UsageError(`history needs a range such as v1.0..HEAD or HEAD~20..HEAD, not ${range}`);
      process.exitCode = await search({ method: 'history', from, to: to || 'HEAD', paths }, flags);
    });
  return withExamples(withSearchOptions(command), [
    'sweepbench history HEAD~40..HEAD --save history.html',
    'sweepbench history v1.0..v2.0 parse.bench.ts --build "npm run build"',
    'sweepbench history HEAD~80..HEAD --save history.html --resume',
  ]);
}

/** `sweepbench bisect`. */
export function bisectCommand(): Command {
  const command = new Command('bisect')
    .summary('find the commit that made something slower')
    .description(
      'Finds which points are slower at BAD than at GOOD, and the commit behind each. Exits 3 if nothing could be compared.',
    )
    .usage('[options] GOOD [BAD] [files...]')
    .argument('<good>', 'a git revision that was still fast')
    .argument('[operands...]', `a later revision, HEAD by default; ${FILES}`)
    .action(async (from: string, operands: string[], flags: CompareFlags) => {
      if (from.includes('..'))
        throw new UsageError(`bisect takes its revisions apart: bisect ${from.replace(/\.{2,}/, ' ')}`);
      const [first] = operands;
      const isRevision = first !== undefined && !existsSync(first) && !/\.[cm]?[jt]sx?$|\*/i.test(first);
      const [to, paths] = isRevision ? [first, operands.slice(1)] : ['HEAD', operands];
      process.exitCode = await search({ method: 'bisect', from, to, paths }, flags);
    });
  return withExamples(withSearchOptions(command), [
    'sweepbench bisect v1.0',
    'sweepbench bisect v1.0 v1.1 parse.bench.ts --profile profiles',
  ]);
}

/** What the user may have expected to be measured, and is not. */
function warningsOf({ from, to }: Range, { project, commits: [first] }: Request): string[] {
  const source = sourceAround(project);
  const isOffLine = commitOf(project, from) !== first.hash;
  const isDirty = source?.dirty && source.commit === commitOf(project, to);
  return [
    isOffLine
      ? `${from} is not among the first parents of ${to}, so the range starts at ${shortHash(first.hash)}.`
      : [],
    isDirty ? 'Uncommitted changes were not measured, but for the bench files: compare HEAD does that.' : [],
  ].flat();
}

function printPlan({ points, comparisons }: Investigation, { method, commits }: Request): void {
  const count = `${plural(points.length, 'point')} over ${plural(commits.length - 1, 'commit')}`;
  const each =
    method === 'history' ? 'each of the points that a commit touches' : 'all but the first for slower points only';
  const lines = [...points.map(namerOf(points)), `${count}: about ${plural(comparisons, 'comparison')}, ${each}`];
  process.stdout.write(`${lines.map(printable).join('\n')}\n`);
}

function statusOf(history: History, { strict }: CompareFlags): number {
  const isOpen = !history.complete || history.unresolved.length > 0;
  return !comparedAnything(history) || (strict && isOpen) ? INCONCLUSIVE : 0;
}

async function requestOf(
  { method, from, to, paths }: Range,
  flags: CompareFlags,
  signal: AbortSignal,
): Promise<Request> {
  const { save, resume, retryFailed } = flags;
  if (resume && !save) throw new UsageError('--resume needs --save: the journal lies beside the first saved file');
  const project = projectRoot(realpathSync('.'), from);
  const commits = commitsBetween(project, from, to);
  const options = await benchOptionsOf([], flags, signal);
  options.overrides.flags.agree = false;
  return {
    method,
    project,
    commits,
    options,
    files: await benchFilesIn(project, paths),
    steps: { build: flags.build, install: flags.install, with: flags.with },
    ...thresholdsOf(flags.threshold),
    thresholds: flags.threshold,
    allocationThreshold: flags.allocationThreshold,
    timesAll: flags.all || flags.processes !== undefined,
    journal: save && { path: journalPathOf(save[0]), resume, retryFailed },
    profileFolder: flags.profile,
    showProgress: flags.progressBar,
  };
}

async function search(range: Range, flags: CompareFlags): Promise<number> {
  const interrupted = interruption();
  const limit = new AbortController();
  const request = await requestOf(range, flags, AbortSignal.any([interrupted, limit.signal]));
  if (!flags.dryRun) await checkSaves(flags);
  checkProfileFolder(flags);
  const investigation = await Investigation.open(request);
  checkThresholds(flags.threshold, investigation.points);
  if (flags.dryRun && investigation.points.length > 0) {
    printPlan(investigation, request);
    return 0;
  }
  if (flags.timeLimit) setTimeout(() => limit.abort(), Math.min(flags.timeLimit, 2 ** 31 - 1)).unref();
  const found = await investigation.measure();
  const history = { ...found, warnings: [...warningsOf(range, request), ...found.warnings] };
  // An earlier file is worth more than a history with nothing in it.
  const isEmpty = !comparedAnything(history) && (flags.dryRun || flags.save?.some((path) => existsSync(path)));
  await outputHistory(history, isEmpty ? { ...flags, save: undefined } : flags);
  if (!history.complete) {
    const cause = interrupted.aborted ? 'Interrupted.' : 'The time is up.';
    process.stderr.write(`${cause}${flags.save ? ' The same command with --resume goes on.' : ''}\n`);
  }
  return interrupted.aborted ? INTERRUPTED : statusOf(history, flags);
}
