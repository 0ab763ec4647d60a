import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { runtimeHint } from '../../report/text/runtime-hint.js';
import { fileError } from '../files/file-error.js';
import { UsageError } from '../usage-error.js';
import { collectCommand } from './collect.js';
import { compareCommand } from './compare.js';
import { execCommand } from './exec.js';
import { QUOTE_HINT } from './exec-options.js';
import { bisectCommand, historyCommand } from './history.js';
import { INTERRUPTED } from './interrupt.js';
import { mergeCommand } from './merge.js';
import { withExamples } from './options.js';
import { announceRepeatedFlags } from './repeated-flags.js';
import { reportCommand } from './report.js';
import { runCommand } from './run.js';

const SUBCOMMANDS = [
  runCommand,
  execCommand,
  collectCommand,
  compareCommand,
  bisectCommand,
  historyCommand,
  reportCommand,
  mergeCommand,
];

const WRONG_USAGE = 2;

/** What someone who repeats one of these flags probably wants. */
const REMEDIES = {
  name: '--name names the whole benchmark; --case-name names each command.',
  backendArgs: 'Put all the arguments for sbatch in one -a.',
  param: 'Give all the values of a parameter at once, with commas.',
};

/** One of commander's errors in our form, with a hint for the two slips that it cannot know of. */
function explain(error: string): string {
  const text = error.replace(/^error:/, 'sweepbench:');
  if (/unknown command '.*\.[cm]?[jt]s'/.test(text)) return `${text}(To measure a bench file: sweepbench run FILE)\n`;
  const unquoted = process.argv[2] === 'exec' && /unknown option '.*'\n$/.test(text);
  return unquoted ? `${text}(If it belongs to your command, ${QUOTE_HINT})\n` : text;
}

function createProgram(): Command {
  const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
  const program = new Command('sweepbench')
    .description('Measures time, CPU, memory and outputs over grids of parameters.')
    .version(version)
    .enablePositionalOptions()
    .configureOutput({ outputError: (text, write) => write(explain(text)) })
    .exitOverride();
  for (const create of SUBCOMMANDS) program.addCommand(create().copyInheritedSettings(program));
  for (const command of program.commands) announceRepeatedFlags(command, REMEDIES);
  return withExamples(program, ['sweepbench run sort.bench.ts --save out.json', 'sweepbench help run']);
}

function exitStatusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_USAGE;
  if ((error as Error)?.name === 'AbortError') return INTERRUPTED;
  // Anything else is a fault of ours, and its stack belongs in the report of it.
  process.stderr.write(
    `sweepbench: ${error instanceof UsageError ? error.message : ((error as Error)?.stack ?? error)}\n`,
  );
  const hint = error instanceof UsageError && runtimeHint(error.message);
  if (hint) process.stderr.write(`${hint}\n`);
  return WRONG_USAGE;
}

// A reader that has seen enough, such as `head`, is no error, and no reason to stop saving.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  const status = exitStatusOf(fileError('write', 'the output', error));
  // The subcommand may yet set a status of its own.
  process.once('exit', () => {
    process.exitCode = status;
  });
});
process.stderr.on('error', () => {});

try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = exitStatusOf(error);
}
