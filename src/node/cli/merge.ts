import { Command } from 'commander';
import { merge, missingShards } from '../../result/merge.js';
import type { Result } from '../../result/result.js';
import { load } from '../files/load.js';
import { UsageError } from '../usage-error.js';
import { type OutputFlags, withExamples, withResultOptions } from './options.js';
import { checkSavesUnlocked, saveAndPrint } from './output.js';
import { checkPresentation } from './presentation.js';

/** `sweepbench merge`. */
export function mergeCommand(): Command {
  const command = new Command('merge')
    .description('join the shards of a sweep, or any results, into one')
    .argument('<files...>', 'results saved as JSON')
    .action(mergeFiles);
  return withExamples(withResultOptions(command), ['sweepbench merge shard-*.json --save all.json']);
}

async function mergeFiles(files: string[], flags: OutputFlags): Promise<void> {
  await checkSavesUnlocked(flags);
  const results: Result[] = [];
  for (const file of files) results.push(await load(file));
  let merged: Result;
  try {
    merged = merge(...results);
  } catch (cause) {
    throw new UsageError(
      (cause as Error).message.replace(/results (\d+) and (\d+)/, (_, a, b) => `${files[a - 1]} and ${files[b - 1]}`),
      { cause },
    );
  }
  checkPresentation(merged, flags);
  const missing = missingShards(merged);
  if (missing.length > 0 && flags.format !== 'table') process.stderr.write(`Missing shards: ${missing.join(', ')}\n`);
  await saveAndPrint(merged, flags);
}
