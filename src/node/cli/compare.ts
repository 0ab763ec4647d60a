import { Command } from 'commander';
import { compare } from '../../analysis/compare.js';
import { load } from '../files/load.js';
import { COMPARISON_FORMATS } from '../files/render-comparison.js';
import { fileSides, folderSides } from '../sides/folder-sides.js';
import { projectSides } from '../sides/project-sides.js';
import type { Sides } from '../sides/sides.js';
import { UsageError } from '../usage-error.js';
import { withBenchOptions } from './bench-options.js';
import { compareLive } from './compare-live.js';
import { type Subject, subjectOf } from './compare-operands.js';
import { withComparingOptions } from './comparing-options.js';
import { type CompareFlags, outputComparison } from './comparison-output.js';
import { interruption } from './interrupt.js';
import { milliseconds, withExamples, withOutputOptions } from './options.js';
import { checkSaves } from './output.js';
import { checkProfileFolder, withProfileOption } from './profiling.js';
import { checkThresholds, thresholdsOf } from './thresholds.js';

/** The flags that mean something where nothing is measured. */
const FLAGS_FOR_RESULTS = ['threshold', 'allocation-threshold', 'strict', 'format', 'save'];

/** `sweepbench compare`. */
export function compareCommand(): Command {
  const command = new Command('compare')
    .summary('find what got faster or slower')
    .description(
      'Compares the working tree with a git revision or with another version of a dependency, or compares two folders, bench files or saved results. Exits 1 if a point got slower or failed, and 3 if nothing could be compared.',
    )
    .usage('[options] REF [files...] | OLD NEW')
    .argument('[operands...]', 'a git revision and any bench files; or two folders, bench files or results')
    .option('--base <ref>', 'compare the working tree with this git revision');
  withComparingOptions(command, 'the baseline')
    .option('--time-limit <time>', 'the most time for measuring, as in 10m; by default 45s a point', milliseconds)
    .action(async (operands: string[], flags: CompareFlags) => {
      process.exitCode = await compareSubject(subjectOf(operands, flags), flags, command);
    });
  withProfileOption(
    command,
    'profile the points that changed into this folder, and name the functions behind each change',
  );
  withOutputOptions(withBenchOptions(command), COMPARISON_FORMATS);
  return withExamples(command, [
    'sweepbench compare main',
    'sweepbench compare main --build "npm run build" --strict --format markdown',
    'sweepbench compare main --threshold parse=20% --threshold network=off',
    'sweepbench compare main --profile profiles',
    'sweepbench compare --with immer@9',
    'sweepbench compare ../main/sort.bench.ts sort.bench.ts --threshold 2%',
    'sweepbench compare main.json branch.json --allocation-threshold 10%',
  ]);
}

async function compareSubject(subject: Subject, flags: CompareFlags, command: Command): Promise<number> {
  if (!flags.dryRun) await checkSaves(flags);
  if (subject.kind !== 'results') {
    if (flags.processes && flags.timeLimit)
      throw new UsageError('--processes fixes how much is measured, so it takes no --time-limit');
    checkProfileFolder(flags);
    const signal = interruption();
    return compareLive(await sidesOf(subject, flags, signal), flags, signal);
  }
  const misplaced = command.options.find(
    (option) =>
      !FLAGS_FOR_RESULTS.includes(option.name()) && command.getOptionValueSource(option.attributeName()) === 'cli',
  );
  if (misplaced)
    throw new UsageError(`${misplaced.long} applies to bench files; saved results are compared as they are`);
  const [baseline, current] = [await load(subject.oldPath), await load(subject.newPath)];
  checkThresholds(flags.threshold, [...baseline.points, ...current.points]);
  const comparison = compare(baseline, current, { ...flags, ...thresholdsOf(flags.threshold) });
  return outputComparison({ sides: { baseline: subject.oldPath, current: subject.newPath }, ...comparison }, flags);
}

function sidesOf(subject: Subject, { build, install }: CompareFlags, signal: AbortSignal): Promise<Sides> {
  if (subject.kind === 'project') return projectSides(subject.paths, subject.baseline, signal);
  if (install)
    throw new UsageError('--install needs a git revision; two folders or bench files have their own installs');
  if (subject.kind === 'folders') return folderSides(subject.oldPath, subject.newPath, build, signal);
  if (build)
    throw new UsageError('--build needs two folders, --base or --with; two bench files are measured as they are');
  return fileSides(subject.oldPath, subject.newPath);
}
