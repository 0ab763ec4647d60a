import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ExecOptions, Hook } from '../exec/options.js';
import { UsageError } from '../usage-error.js';
import { type MeasuringFlags, milliseconds, repeatable, wholeNumber, withMeasuringOptions } from './options.js';

/** The flags of `exec`. */
export interface ExecFlags extends MeasuringFlags, Partial<Record<Hook, string>> {
  numRepetitions?: number;
  maxTime: number;
  name: string;
  caseName?: string[];
  shell?: string;
  rawValues?: boolean;
  leftListDelimiter: string;
  rightListDelimiter: string;
  outputDir?: string;
  dirPrefix: string;
  sweepDir?: string;
  verboseFnames?: boolean;
  forceNoPrompt?: boolean;
  verbose?: boolean;
}

/** Room for ten runs of a command of three seconds. It never stops a run. */
const MAX_TIME_MS = 30_000;

/** Each argument is a command of its own, which a command typed without quotes runs into. */
export const QUOTE_HINT = 'put each whole command in quotes, as in "gzip -9 < data"';

function nonEmpty(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('It must not be empty.');
  return text;
}

function folderPrefix(text: string): string {
  if (text.includes('/')) throw new InvalidArgumentError('It must be a name with no slash; put the path in -o.');
  return text;
}

/** Adds the flags of `ExecFlags`, but for `--shard` and the output options. */
export function withExecOptions(command: Command): Command {
  return withMeasuringOptions(command)
    .option('-n, --num-repetitions <count>', 'the same as --runs; 1 unless there is a --precision', wholeNumber(1))
    .option('--max-time <time>', 'with --precision, start no run of a point after this (ms)', milliseconds, MAX_TIME_MS)
    .option('--setup <command>', 'run untimed before the runs of the points that share it')
    .option('--prepare <command>', 'run untimed before each run')
    .option('--cleanup <command>', 'run untimed after the runs of the points that share it')
    .option('--name <text>', 'the name of the benchmark in the result', nonEmpty, 'exec')
    .option('--case-name <text>', "a command's name in the result; once for each command", repeatable(nonEmpty))
    .option('--shell <program>', 'a POSIX shell; by default bash where it is installed, else sh', nonEmpty)
    .option('--raw-values', 'paste values from -p and fromfile() in unquoted, as shell text')
    .option('--left-list-delimiter <text>', 'what opens a list', nonEmpty, '[')
    .option('--right-list-delimiter <text>', 'what closes a list', nonEmpty, ']')
    .option('-o, --output-dir <dir>', "keep each run's output, in a new numbered folder within this one", nonEmpty)
    .option('--dir-prefix <text>', 'the name of that folder before its number', folderPrefix, 'sweep_')
    .addOption(new Option('--sweep-dir <dir>', 'keep output in exactly this folder').argParser(nonEmpty).hideHelp())
    .option('--verbose-fnames', "put each run's values in the names of its files")
    .option('-f, --force-no-prompt', 'start a large sweep without asking')
    .option('-v, --verbose', 'show each command as it starts');
}

/** Turns flags into the options of a sweep. */
export function execOptionsOf(patterns: string[], flags: ExecFlags): ExecOptions {
  const { numRepetitions, runs = numRepetitions, precision, name, shell, setup, prepare, cleanup } = flags;
  if (numRepetitions !== undefined && numRepetitions !== runs) {
    throw new UsageError(`-n ${numRepetitions} and --runs ${runs} are the same setting; give one of them`);
  }
  const flag = patterns.slice(1).find((pattern) => /^--?\w/.test(pattern));
  if (flag) throw new UsageError(`${flag} is not a command: ${QUOTE_HINT}`);
  const { caseName: caseNames } = flags;
  if (caseNames && caseNames.length !== patterns.length) {
    throw new UsageError(`give --case-name once for each command: ${patterns.length} times, not ${caseNames.length}`);
  }
  return {
    patterns,
    caseNames,
    name,
    shell,
    setup,
    prepare,
    cleanup,
    precision,
    runs: runs ?? (precision ? undefined : 1),
    latency: flags.latency,
    warmup: flags.warmup ?? 0,
    maxTimeMs: flags.maxTime,
    timeoutMs: flags.timeout,
    axes: flags.param ?? [],
    delimiters: { left: flags.leftListDelimiter, right: flags.rightListDelimiter },
    rawValues: flags.rawValues ?? false,
    verboseNames: flags.verboseFnames ?? false,
    verbose: flags.verbose ?? false,
  };
}
