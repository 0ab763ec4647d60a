import { type Command, InvalidArgumentError, Option } from 'commander';
import { columnNames } from '../../report/text/columns.js';
import { MAX_SHARDS } from '../../result/limits.js';
import { type AxisSpec, parseAxisSpec, parseNumber } from '../../space/axis-spec.js';
import type { Shard } from '../../space/shard.js';
import { FORMAT_NAMES } from '../files/render.js';
import { UsageError } from '../usage-error.js';

/** The flags of every subcommand that has a result. */
export interface OutputFlags {
  format: string;
  save?: string[];
  columns?: string[];
  baseline?: string;
  rank?: boolean;
}

/** The flags of every subcommand that measures. */
export interface MeasuringFlags extends OutputFlags {
  param?: [name: string, spec: AxisSpec][];
  runs?: number;
  warmup?: number;
  precision?: number;
  timeout?: number;
  latency?: boolean;
  dryRun?: boolean;
  resume?: boolean;
  retryFailed?: boolean;
  progressBar: boolean;
  shard?: Shard;
}

/** A parser for a flag that may be given several times. */
export function repeatable<Value>(parse: (text: string) => Value): (text: string, earlier?: Value[]) => Value[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

/** A parser for whole numbers from `least` up. */
export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    const value = parseNumber(text) ?? Number.NaN;
    if (Number.isSafeInteger(value) && value >= least) return value;
    throw new InvalidArgumentError(`It must be a whole number of ${least} or more.`);
  };
}

const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, min: 60_000, h: 3_600_000 };

/** Reads `500`, `500ms`, `1.5s`, `10m` or `2h` as milliseconds. */
export function milliseconds(text: string): number {
  const [, amount, unit] = /^(.*?)(ms|s|m|min|h)?$/s.exec(text) ?? [];
  const exact = (parseNumber(amount) ?? Number.NaN) * (UNIT_MS[unit] ?? 1);
  // Rounding is for the likes of 1.1 × 1000. A bare 1.5 was probably meant as seconds.
  const value = unit ? Math.round(exact) : exact;
  if (Number.isSafeInteger(value) && value >= 1) return value;
  throw new InvalidArgumentError(
    'It must be a whole number of milliseconds, 1 or more, or a time such as 1.5s or 10m.',
  );
}

/** Reads `5%` or `0.05`. */
export function fraction(text: string): number {
  const percent = text.endsWith('%');
  const value = (parseNumber(percent ? text.slice(0, -1) : text) ?? Number.NaN) / (percent ? 100 : 1);
  if (value >= 0 && (percent || value < 1)) return value;
  throw new InvalidArgumentError('Write a percentage such as 5%, or a fraction below 1 such as 0.05.');
}

function precision(text: string): number {
  const value = fraction(text);
  if (value > 0 && value < 1) return value;
  throw new InvalidArgumentError('It must be above 0% and below 100%.');
}

function axis(text: string): [string, AxisSpec] {
  const [, name, values] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Write name=values, as in n=10,100 or n=1..8.');
  try {
    return [name.trim(), parseAxisSpec(values)];
  } catch (error) {
    throw new InvalidArgumentError(`${(error as Error).message}.`);
  }
}

function shard(text: string): Shard {
  const [index, count] = /^\d+\/\d+$/.test(text) ? text.split('/').map(Number) : [];
  if (index >= 1 && index <= count && Number.isSafeInteger(count)) return { index, count };
  throw new InvalidArgumentError('Write I/N with I from 1 to N, as in 2/8.');
}

/** Adds `--format` and `--save`. */
export function withOutputOptions(command: Command, formats: readonly string[] = FORMAT_NAMES): Command {
  return command
    .addOption(new Option('--format <name>', 'what goes to standard output').choices(formats).default('table'))
    .option('--save <file>', 'write a .json, .csv, .md, .txt or .html file (repeatable)', repeatable(String));
}

function columnList(text: string, earlier: string[] = []): string[] {
  const names = text.split(',').map((name) => name.trim());
  if (names.includes('')) throw new InvalidArgumentError('Write names with commas between them, as in time,ops,p99.');
  return [...earlier, ...names];
}

/** Adds the flags of `OutputFlags`, for a subcommand that prints a result. */
export function withResultOptions(command: Command): Command {
  return withOutputOptions(command)
    .option('--columns <names>', `the table's columns, with commas: ${columnNames().join(', ')}`, columnList)
    .option('--baseline <case>', 'give ratios against this case, in place of the fastest')
    .addOption(new Option('--no-rank', 'give no ratios: the cases are not rivals').conflicts('baseline'));
}

/** Adds the flags of `MeasuringFlags`, but for `--shard` and the output options. */
export function withMeasuringOptions(command: Command): Command {
  return command
    .option(
      '-p, --param <name=values>',
      'a list (10,100), 1..10, 0..1..0.25, or logspace(1,4,4) (repeatable)',
      repeatable(axis),
    )
    .option('--runs <count>', 'time exactly this many calls of each point', wholeNumber(1))
    .option('--warmup <count>', 'untimed calls before them', wholeNumber(0))
    .option('--precision <fraction>', 'stop once the 95% interval is this narrow, as in 2%', precision)
    .option('--timeout <time>', 'the longest that one call may take, as in 500 (ms) or 2s', milliseconds)
    .option('--latency', 'record the percentiles of single calls')
    .option('--dry-run', 'list what would be measured, and stop')
    .option('--resume', 'measure only what an interrupted run of the same command left out')
    .addOption(new Option('--retry-failed', 'resume, and measure failed points again').implies({ resume: true }))
    .option('--no-progress-bar', 'show no progress');
}

/** A dry run makes no result, so it may still list a thinner shard. */
function checkShardCount({ shard, dryRun }: MeasuringFlags): void {
  if (!shard || shard.count <= MAX_SHARDS) return;
  const problem = `--shard ${shard.index}/${shard.count} has too many shards to be measured: the most is ${MAX_SHARDS}`;
  if (!dryRun) throw new UsageError(problem);
  process.stderr.write(`Warning: ${problem}.\n`);
}

/** Adds `--shard`. */
export function withShardOption(command: Command): Command {
  return command
    .option('--shard <I/N>', 'measure only share I of N; join the shares with merge', shard)
    .hook('preAction', () => checkShardCount(command.opts()));
}

/** Adds examples to a subcommand's help. */
export function withExamples(command: Command, examples: string[]): Command {
  return command.addHelpText('after', `\nExamples:\n${examples.map((example) => `  ${example}`).join('\n')}`);
}
