import { createInterface } from 'node:readline/promises';
import { Command } from 'commander';
import { type ExecSweep, openExecSweep } from '../exec/exec-sweep.js';
import { caseNames } from '../exec/plan.js';
import { createSweepFolder, findSweepFolder, journalIn } from '../exec/sweep-folder.js';
import { digestOf } from '../sweep/digest.js';
import { UsageError } from '../usage-error.js';
import { type BackendFlags, usesSlurm, withBackendOptions } from './backend.js';
import { checkInputs, type WithInput, withInput } from './exec-input.js';
import { execOnSlurm } from './exec-on-slurm.js';
import { type ExecFlags, execOptionsOf, withExecOptions } from './exec-options.js';
import { INTERRUPTED, interruption } from './interrupt.js';
import { measureLocally } from './measure-locally.js';
import { withExamples, withResultOptions, withShardOption } from './options.js';
import { checkSaves } from './output.js';
import { checkBaseline } from './presentation.js';

/** A sweep of more runs than this may come from a slip in a range, and is worth a question. */
const ASK_ABOVE_RUNS = 100;

/** Lines of a dry run that are written at once. */
const LINES_A_WRITE = 1000;

/** `sweepbench exec`. */
export function execCommand(): Command {
  const command = new Command('exec')
    .summary('measure shell commands over grids of values')
    .description(
      'Runs each pattern at every combination of the sets in it: [a,b], range(), linspace(), logspace(), logrange() ' +
        'and fromfile(), and {name} for the values of -p. There is no timeout unless --timeout sets one. ' +
        'Give --setup, --prepare, --cleanup and --input once for all patterns, or once for each.',
    )
    .argument('<patterns...>', 'shell commands, each in quotes')
    .action(exec);
  withBackendOptions(withResultOptions(withShardOption(withExecOptions(command))));
  return withExamples(command, [
    'sweepbench exec -o results "./solver --seed=range(3) --mode [fast,exact]"',
    'sweepbench exec -p level=1..9 --precision 2% "gzip -{level} < data" "xz -{level} < data"',
    'sweepbench exec --dry-run "./convert fromfile(inputs.txt)"',
  ]);
}

async function exec(patterns: string[], flags: ExecFlags & BackendFlags): Promise<void> {
  const typed = execOptionsOf(patterns, flags);
  checkBaseline(
    caseNames(typed).map((name) => ({ case: name })),
    flags,
  );
  const onSlurm = usesSlurm(flags);
  const { options, stop }: WithInput = flags.dryRun ? { options: typed } : await withInput(typed, onSlurm);
  if (onSlurm) {
    process.exitCode = await execOnSlurm(options, flags);
    return;
  }
  const sweep = openExecSweep(options, flags.shard);
  // With other values a task would number its files otherwise, and overwrite those of other tasks.
  if (flags.sweepId && flags.sweepId !== digestOf(sweep.identity)) {
    throw new UsageError('a file of values changed after the sweep was submitted: undo that, and use --resume');
  }
  for (const { name, values } of sweep.sets) {
    if (values.length === 0) process.stderr.write(`The set ${name} is empty, so nothing runs for its pattern.\n`);
  }
  if (sweep.combinations === 0) return;
  const repetitions = options.runs ?? 1;
  if (flags.dryRun) return printCommands(sweep, repetitions);
  checkInputs(sweep, sweep.points);
  await checkSaves(flags);
  if (await isConfirmed(sweep, repetitions, flags)) {
    process.exitCode = await measureHere(sweep, chooseFolder(sweep, flags), flags, stop);
  } else process.exitCode = INTERRUPTED;
}

/** The folder that keeps the output, if any does: the one that is named, the one to resume, or a new one. */
function chooseFolder(sweep: ExecSweep, flags: ExecFlags): string | undefined {
  const { sweepDir, outputDir, dirPrefix, resume, shard } = flags;
  if (sweepDir || !outputDir) return sweepDir;
  const earlier = resume ? findSweepFolder(outputDir, dirPrefix, { identity: sweep.identity, shard }) : null;
  return earlier ?? createSweepFolder(outputDir, dirPrefix);
}

function measureHere(
  sweep: ExecSweep,
  folder: string | undefined,
  flags: ExecFlags,
  stop?: AbortSignal,
): Promise<number> {
  const signal = interruption(stop);
  if (folder) {
    process.stderr.write(`Output goes to ${folder}\n`);
    return measureLocally(sweep.into(folder), flags, { signal, journalPath: journalIn(folder, flags.shard) });
  }
  if (flags.resume && !flags.save) throw new UsageError('--resume needs -o or --save, which is where the journal lies');
  return measureLocally(sweep, flags, { signal });
}

async function printCommands(sweep: ExecSweep, repetitions: number): Promise<void> {
  for (let repetition = 0; repetition < repetitions; repetition++) {
    for (let first = 0; first < sweep.points.length; first += LINES_A_WRITE) {
      const points = sweep.points.slice(first, first + LINES_A_WRITE);
      const text = points.map((point) => `${onOneLine(sweep.commandsOf(point).command)}\n`).join('');
      const failed = await new Promise((resolve) => process.stdout.write(text, resolve));
      if (failed) return;
    }
  }
}

/** A command of several lines is printed in the form that bash reads back as the same. */
function onOneLine(command: string): string {
  return command.includes('\n') ? `eval $'${command.replace(/[\\']/g, '\\$&').replaceAll('\n', '\\n')}'` : command;
}

async function isConfirmed(sweep: ExecSweep, repetitions: number, flags: ExecFlags): Promise<boolean> {
  const runs = sweep.points.length * repetitions;
  const { stdin, stderr } = process;
  if (flags.forceNoPrompt || flags.resume || runs <= ASK_ABOVE_RUNS || !stdin.isTTY || !stderr.isTTY) return true;
  // --input - has read the terminal to its end, so no answer could come.
  if (stdin.readableEnded) return true;
  stderr.write(`The first command is: ${sweep.commandsOf(sweep.points[0]).command}\nStart ${runs} runs? [y/N] `);
  for await (const answer of createInterface({ input: stdin })) return /^y(es)?$/i.test(answer.trim());
  return false;
}
