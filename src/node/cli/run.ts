import { Command } from 'commander';
import { openBenchSweep } from '../runner/bench-sweep.js';
import { findBenchFiles, searchedAmong } from '../runner/find-files.js';
import { outline } from '../slurm/cluster.js';
import type { OpenSweep } from '../sweep/sweep.js';
import { UsageError } from '../usage-error.js';
import {
  type BackendFlags,
  clusterFolder,
  measureOnSlurm,
  taskFlags,
  usesSlurm,
  variantsOf,
  withBackendOptions,
} from './backend.js';
import { type BenchFlags, benchOptionsOf, withBenchOptions } from './bench-options.js';
import { printPlan } from './dry-run.js';
import { interruption } from './interrupt.js';
import { measureLocally } from './measure-locally.js';
import { withExamples, withResultOptions, withShardOption } from './options.js';
import { checkSaves } from './output.js';
import { checkBaseline } from './presentation.js';
import { checkProfileFolder, finishWithProfiles, type ProfileFlags, withProfileOption } from './profiling.js';

/** `sweepbench run`. */
export function runCommand(): Command {
  const command = new Command('run')
    .summary('measure the benchmarks in bench files')
    .description(
      'Measures the definitions that bench files export, and files for vitest, tinybench, mitata, benchmark.js, benny, bench-node or Deno.bench. Each case gets fresh processes of its own.',
    )
    .argument('[files...]', 'bench files or folders; by default **/*.bench.*, or the benchmarks of other tools')
    .option('--isolate', 'give each case processes of its own, even with --runs')
    .option('--no-isolate', 'measure all cases in one process')
    .option('--refine', 'add points around each crossover and cliff, until it is pinned within 10%')
    .option('-o, --output-dir <dir>', "with --backend slurm, the shared folder for the tasks' files")
    .action(run);
  withProfileOption(command, 'after timing, profile each point, and write .cpuprofile files to this folder');
  withBackendOptions(withResultOptions(withShardOption(withBenchOptions(command))));
  return withExamples(command, [
    'sweepbench run',
    'sweepbench run sort.bench.ts --runtime node,bun,firefox --save out.json --save out.html',
    'sweepbench run sort.bench.ts -p n=10,1000 --filter quick',
    'sweepbench run sort.bench.ts --save out.json --resume',
    'sweepbench run sort.bench.ts --profile profiles --save out.html',
    'sweepbench run sort.bench.ts --backend slurm --shards 50 -a "--exclusive" --save out.json',
  ]);
}

interface RunFlags extends BenchFlags, BackendFlags, ProfileFlags {
  outputDir?: string;
  refine?: boolean;
}

async function run(paths: string[], flags: RunFlags): Promise<void> {
  const onSlurm = usesSlurm(flags);
  if (flags.outputDir && !onSlurm) throw new UsageError('-o needs --backend slurm; to write the result, use --save');
  if (flags.refine && (onSlurm || flags.shard)) {
    throw new UsageError('--refine needs the whole sweep on one machine: leave out --shard and --backend slurm');
  }
  const signal = interruption();
  const files = await findBenchFiles(paths);
  const skipped = new Set<string>();
  const options = {
    ...(await benchOptionsOf(files, flags, signal)),
    searched: searchedAmong(files, paths),
    skipped,
    refine: flags.refine,
  };
  if (!flags.dryRun) await checkSaves(flags);
  checkProfileFolder(flags);
  if (onSlurm) {
    const open: OpenSweep = (shard) => openBenchSweep(options, shard);
    const folder = clusterFolder(flags, flags.outputDir);
    const taskArguments = (): string[] => ['run', ...taskFlags()];
    const variants = variantsOf(flags);
    const outlined = await outline(open);
    // A task names its files outright, and so would stop at one that was skipped here.
    const job = { open, folder, taskArguments, variants, operands: files.filter((file) => !skipped.has(file)) };
    process.exitCode = await measureOnSlurm(job, outlined, flags, signal);
    return;
  }
  const sweep = await openBenchSweep(options, flags.shard);
  if (!flags.shard) checkBaseline(sweep.points, flags);
  const finish = finishWithProfiles(sweep, options, flags);
  if (flags.dryRun) printPlan(sweep, options);
  else process.exitCode = await measureLocally(sweep, flags, { signal, finish });
}
