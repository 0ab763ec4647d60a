import { join, resolve } from 'node:path';
import type { Shard } from '../../space/shard.js';
import { type ExecSweep, openExecSweep } from '../exec/exec-sweep.js';
import type { ExecOptions } from '../exec/options.js';
import { createSweepFolder, findSweepFolder, journalIn } from '../exec/sweep-folder.js';
import { outline } from '../slurm/cluster.js';
import { readLedger } from '../slurm/ledger.js';
import { ledgerIdentity } from '../slurm/open-ledger.js';
import { shardCountOf } from '../slurm/split.js';
import { digestOf } from '../sweep/digest.js';
import type { Sweep } from '../sweep/sweep.js';
import { type BackendFlags, clusterFolder, measureOnSlurm, taskFlags, variantsOf } from './backend.js';
import { checkInputs } from './exec-input.js';
import type { ExecFlags } from './exec-options.js';
import { interruption } from './interrupt.js';
import { checkSaves } from './output.js';

/** `sweepbench exec --backend slurm`. Returns the exit status. */
export async function execOnSlurm(options: ExecOptions, flags: ExecFlags & BackendFlags): Promise<number> {
  const open = async (shard?: Shard): Promise<ExecSweep> => openExecSweep(options, shard);
  const sweep = await outline(open);
  const variants = variantsOf(flags, options.delimiters);
  if (sweep.combinations === 0) {
    process.stderr.write('A set is empty, so nothing runs.\n');
    return 0;
  }
  // Before a folder is made for a sweep that is too large.
  shardCountOf(sweep.combinations, variants.length, flags.shards);
  if (!flags.dryRun) {
    checkInputs(sweep, sweep.firstPoints);
    await checkSaves(flags);
    for (const point of sweep.firstPoints) sweep.sources.expect(sweep.commandsOf(point));
  }
  const output = chooseFolder(ledgerIdentity(sweep, variants), flags);
  if (output && !flags.dryRun) process.stderr.write(`Output goes to ${output}\n`);
  // Each variant numbers its files through the whole grid, so it needs a folder of its own.
  const outputOf = (variant: number): string => resolve(output ?? '', variants.length > 1 ? `args_${variant}` : '');
  const job = {
    open,
    variants,
    folder: clusterFolder(flags, output),
    operands: options.patterns,
    taskArguments: (variant: number) => [
      'exec',
      ...taskFlags(),
      ...(output ? [`--sweep-dir=${outputOf(variant)}`, `--sweep-id=${digestOf(sweep.identity)}`] : []),
    ],
    journalOf: output ? (variant: number, shard: Shard) => journalIn(outputOf(variant), shard) : undefined,
  };
  return measureOnSlurm(job, sweep, flags, interruption());
}

function chooseFolder(identity: Sweep['identity'], flags: ExecFlags & BackendFlags): string | undefined {
  const { sweepDir, outputDir, dirPrefix, resume, dryRun } = flags;
  if (sweepDir || !outputDir) return sweepDir;
  if (dryRun) return join(outputDir, `${dirPrefix}K`);
  const earlier =
    resume && findSweepFolder(outputDir, dirPrefix, { identity }, (folder) => readLedger(clusterFolder(flags, folder)));
  return earlier || createSweepFolder(outputDir, dirPrefix);
}
