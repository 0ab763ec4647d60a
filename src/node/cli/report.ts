import { Command } from 'commander';
import { load } from '../files/load.js';
import { checkSaves, deliver } from './deliver.js';
import { type OutputFlags, withExamples, withOutputOptions } from './options.js';

/** `sweepbench report`. */
export function reportCommand(): Command {
  const command = new Command('report')
    .description('show a saved result, or turn it into another format')
    .argument('<file>', 'a result saved as JSON')
    .action(async (file: string, flags: OutputFlags) => {
      await checkSaves(flags);
      await deliver(await load(file), flags);
    });
  return withExamples(withOutputOptions(command), [
    'sweepbench report out.json --save report.html',
    'sweepbench report out.json --format google-benchmark > google.json',
  ]);
}
