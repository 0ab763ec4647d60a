import { resolve } from 'node:path';
import { Command } from 'commander';
import { load } from '../files/load.js';
import { HISTORY_FORMATS } from '../files/render-history.js';
import { UsageError } from '../usage-error.js';
import { outputHistory } from './history-output.js';
import { type OutputFlags, withExamples, withResultOptions } from './options.js';
import { checkSavesUnlocked, saveAndPrint } from './output.js';
import { checkPresentation } from './presentation.js';
import { loadHistory } from './report-history.js';

/** `sweepbench report`. */
export function reportCommand(): Command {
  const command = new Command('report')
    .description('show a saved result in any format, or draw the results of several commits')
    .argument('<files...>', 'a result saved as JSON, or several from different commits')
    .action(async (files: string[], flags: OutputFlags) => {
      await checkSavesUnlocked(flags);
      if (files.length > 1) return reportHistory(files, flags);
      const result = await load(files[0]);
      checkPresentation(result, flags);
      await saveAndPrint(result, flags);
    });
  return withExamples(withResultOptions(command), [
    'sweepbench report out.json --save report.html',
    'sweepbench report out.json --baseline old --columns time,ratio,ops',
    'sweepbench report out.json --format google-benchmark > google.json',
    'sweepbench report nightly/*.json --save history.html',
  ]);
}

async function reportHistory(files: string[], flags: OutputFlags): Promise<void> {
  if (!HISTORY_FORMATS.includes(flags.format))
    throw new UsageError(`--format ${flags.format} is for one result; several have ${HISTORY_FORMATS.join(', ')}`);
  if (flags.columns || flags.baseline !== undefined || flags.rank === false)
    throw new UsageError('--columns, --baseline and --no-rank shape the table of one result, not a history');
  const overwritten = flags.save?.find((path) => files.some((file) => resolve(file) === resolve(path)));
  if (overwritten) throw new UsageError(`--save ${overwritten} would replace one of the results with their history`);
  await outputHistory(await loadHistory(files), flags);
}
