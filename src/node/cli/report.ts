import { Command } from 'commander';
import { load } from '../files/load.js';
import { type OutputFlags, withExamples, withResultOptions } from './options.js';
import { checkSavesUnlocked, saveAndPrint } from './output.js';
import { checkPresentation } from './presentation.js';

/** `sweepbench report`. */
export function reportCommand(): Command {
  const command = new Command('report')
    .description('show a saved result, or turn it into another format')
    .argument('<file>', 'a result saved as JSON')
    .action(async (file: string, flags: OutputFlags) => {
      await checkSavesUnlocked(flags);
      const result = await load(file);
      checkPresentation(result, flags);
      await saveAndPrint(result, flags);
    });
  return withExamples(withResultOptions(command), [
    'sweepbench report out.json --save report.html',
    'sweepbench report out.json --baseline old --columns time,ratio,ops',
    'sweepbench report out.json --format google-benchmark > google.json',
  ]);
}
