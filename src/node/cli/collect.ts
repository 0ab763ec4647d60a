import { existsSync, statSync } from 'node:fs';
import { extname } from 'node:path';
import { Command, Option } from 'commander';
import { collect } from '../collect/collect.js';
import { EXTRACTORS } from '../collect/extractors/chain.js';
import { TABLE_FORMATS } from '../collect/table/formats.js';
import { Warnings } from '../collect/warnings.js';
import { writeAtomic } from '../files/write-atomic.js';
import { UsageError } from '../usage-error.js';

interface Flags {
  keys?: string[];
  keywords?: string[];
  ignore?: string[];
  ignoreKeywords?: string[];
  weirdKeywords?: boolean;
  extractor?: string[];
  match?: string[];
  encoding?: string;
  recursive?: boolean;
  output?: string;
  force?: boolean;
  format?: keyof typeof TABLE_FORMATS;
  separator?: string;
  sort?: boolean;
  verbose?: boolean;
  debug?: boolean;
}

const EXAMPLES = `
Examples:
  sweepbench collect results/sweep_0                   every assignment, beside the sweep's parameters
  sweepbench collect -r results -k seed,time -o t.csv  two columns from all the sweeps, into a file
  sweepbench collect -w logs/*.txt                     every key with all the words before it
  sweepbench collect --match 'took (?<time>\\S+)' logs  a figure from a line that is no assignment
  sweepbench collect --extractor csv logs              a row for each line of a table in the text`;

/** `sweepbench collect`: turns text files into one table. */
export function collectCommand(): Command {
  const extractorNames = [...EXTRACTORS.keys()].join(', ');
  return new Command('collect')
    .summary('turn the output of programs into one table')
    .description('Find assignments such as "time = 1.5 ms" in text files, and write a table with a row for each file.')
    .argument('<paths...>', 'text files, or folders of them')
    .option('-r, --recursive', 'search subfolders too')
    .option('-k, --keys <a,b>', 'these columns alone; a key may hold spaces and brackets', appendList)
    .option('-i, --ignore <a,b>', 'leave these columns out', appendList)
    .option('-w, --weird-keywords', 'take all the text before the link as the key')
    .option('--match <regex>', 'a row for each match, with a column for each named group; repeatable', appendOne)
    .option(
      '--extractor <a,b>',
      `${extractorNames} or the path of a module, in order (default: auto)`,
      appendExtractors,
    )
    .option('--encoding <name>', 'of files that are not UTF-8 or UTF-16, such as gbk (default: Latin-1)')
    .option('-o, --output <file>', 'write here instead of standard output')
    .option('-f, --force', 'overwrite the output file')
    .addOption(
      new Option('--format <name>', 'by default csv, or json for -o FILE.json').choices(Object.keys(TABLE_FORMATS)),
    )
    .option('--separator <text>', 'between CSV cells; \\t is a tab (default: a comma)')
    .option('-s, --sort', 'sort the rows by the first column, then the next')
    .option('-v, --verbose', 'show every warning, and the size of the table')
    .addOption(new Option('--keywords <a,b>').argParser(appendList).hideHelp())
    .addOption(new Option('--ignore-keywords <a,b>').argParser(appendList).hideHelp())
    .addOption(new Option('-d, --debug').implies({ verbose: true }).hideHelp())
    .addHelpText('after', EXAMPLES)
    .action(run);
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const { output, verbose = false } = flags;
  const separator = parseSeparator(flags.separator ?? ',');
  if (output !== undefined) checkOutput(output, flags.force ?? false);
  const keys = [...(flags.keys ?? []), ...(flags.keywords ?? [])].map((key) => key.normalize());
  const ignore = [...(flags.ignore ?? []), ...(flags.ignoreKeywords ?? [])].map((key) => key.normalize());
  const options = { ...flags, keys: keys.length > 0 ? keys : undefined, ignore, extractors: flags.extractor };

  const warnings = new Warnings();
  const table = await collect(paths, options, warnings);
  for (const line of warnings.lines(verbose)) process.stderr.write(`warning: ${line}\n`);
  if (verbose) process.stderr.write(`rows: ${table.rows.length}, columns: ${table.columns.length}\n`);

  const format = flags.format ?? (extname(output ?? '').toLowerCase() === '.json' ? 'json' : 'csv');
  const text = TABLE_FORMATS[format](table, separator);
  if (output === undefined) process.stdout.write(text);
  else await writeAtomic(output, text);
}

/** Adds the items of `a,b` to a repeatable option. A comma in brackets, or after a backslash, is part of an item. */
function appendList(list: string, earlier: string[] = []): string[] {
  const items = list.match(/(?:\\,|\([^()]*\)|\[[^[\]]*\]|[^,])+/g) ?? [];
  const names = items.map((item) => item.replaceAll('\\,', ',').trim()).filter(Boolean);
  if (names.length === 0) throw new UsageError(`"${list}" names nothing; give a list such as a,b`);
  return [...earlier, ...names];
}

function appendOne(item: string, earlier: string[] = []): string[] {
  return [...earlier, item];
}

function appendExtractors(list: string, earlier: string[] = []): string[] {
  return list.includes(',') && existsSync(list) ? [...earlier, list] : appendList(list, earlier);
}

function parseSeparator(written: string): string {
  if (written === '' || /["\r\n]/.test(written)) {
    throw new UsageError('--separator must not be empty or hold a quote or a line end');
  }
  return written.replaceAll('\\t', '\t');
}

/** Checked before any file is read, so that a long collection does not end in a refusal. */
function checkOutput(path: string, force: boolean): void {
  if (!existsSync(path)) return;
  if (statSync(path).isDirectory()) throw new UsageError(`${path} is a folder; give -o the name of a file`);
  if (!force) throw new UsageError(`${path} exists; add -f to overwrite it`);
}
