import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ExecOptions, ForPatterns, Hook } from '../exec/options.js';
import { quoted } from '../exec/quote.js';
import { UsageError } from '../usage-error.js';
import { type MeasuringFlags, milliseconds, repeatable, wholeNumber, withMeasuringOptions } from './options.js';
import { announceLast } from './repeated-flags.js';

/** The flags of `exec`. */
export interface ExecFlags extends MeasuringFlags, Partial<Record<Hook | 'input', string[]>> {
  acceptStatus?: number[];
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
  sweepId?: string;
  verboseFnames?: boolean;
  forceNoPrompt?: boolean;
  verbose?: boolean;
}

/** Room for ten runs of a command of three seconds. It never stops a run. */
const MAX_TIME_MS = 30_000;

/** An exit status is one byte. */
const LAST_STATUS = 255;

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

function statusList(text: string, earlier: number[] = []): number[] {
  const statuses = text.split(',').map((item) => (/^\s*\d+\s*$/.test(item) ? Number(item) : Number.NaN));
  if (statuses.every((status) => status <= LAST_STATUS)) return [...new Set([...earlier, ...statuses])];
  throw new InvalidArgumentError(`Write numbers from 0 to ${LAST_STATUS} with commas between them, as in 0,1.`);
}

/** The value of a flag that is given once for all patterns, or once for each. */
function forPatterns(flags: ExecFlags, name: Hook | 'input', patterns: string[]): ForPatterns | undefined {
  const given = flags[name];
  if (!given || new Set(given).size === 1) return given?.[0];
  if (given.length === patterns.length) return given;
  const each = patterns.length > 1 ? `, or once for each of the ${patterns.length} commands` : '';
  announceLast(
    given.map((text) => `--${name} ${quoted(text)}`),
    `Give it once${each}.`,
  );
  return given.at(-1);
}

/** Adds the flags of `ExecFlags`, but for `--shard` and the output options. */
export function withExecOptions(command: Command): Command {
  const texts = repeatable(String);
  return withMeasuringOptions(command)
    .option('-n, --num-repetitions <count>', 'the same as --runs; 1 unless there is a --precision', wholeNumber(1))
    .option('--max-time <time>', 'with --precision, start no run of a point after this (ms)', milliseconds, MAX_TIME_MS)
    .option('--setup <command>', 'run untimed before the runs of the points that share it', texts)
    .option('--prepare <command>', 'run untimed before each run', texts)
    .option('--cleanup <command>', 'run untimed after the runs of the points that share it', texts)
    .option('--input <file>', 'the standard input of each run; - for what is piped to sweepbench', texts)
    .option('--accept-status <list>', 'the exit statuses that are no failure, as in 0,1', statusList)
    .option('--name <text>', 'the name of the benchmark in the result', nonEmpty, 'exec')
    .option('--case-name <text>', "a command's name in the result; once for each command", repeatable(nonEmpty))
    .option('--shell <program>', 'a POSIX shell; by default bash where it is installed, else sh', nonEmpty)
    .option('--raw-values', 'paste values from -p and fromfile() in unquoted, as shell text')
    .option('--left-list-delimiter <text>', 'what opens a list', nonEmpty, '[')
    .option('--right-list-delimiter <text>', 'what closes a list', nonEmpty, ']')
    .option('-o, --output-dir <dir>', "keep each run's output, in a new numbered folder within this one", nonEmpty)
    .option('--dir-prefix <text>', 'the name of that folder before its number', folderPrefix, 'sweep_')
    .addOption(new Option('--sweep-dir <dir>', 'keep output in exactly this folder').argParser(nonEmpty).hideHelp())
    .addOption(new Option('--sweep-id <digest>', 'run only if the sweep is still this one').hideHelp())
    .option('--verbose-fnames', "put each run's values in the names of its files")
    .option('-f, --force-no-prompt', 'start a large sweep without asking')
    .option('-v, --verbose', 'show each command as it starts');
}

/** Turns flags into the options of a sweep. */
export function execOptionsOf(patterns: string[], flags: ExecFlags): ExecOptions {
  const { numRepetitions, runs = numRepetitions, precision, name, shell } = flags;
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
    setup: forPatterns(flags, 'setup', patterns),
    prepare: forPatterns(flags, 'prepare', patterns),
    cleanup: forPatterns(flags, 'cleanup', patterns),
    input: forPatterns(flags, 'input', patterns),
    acceptedStatuses: flags.acceptStatus,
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
