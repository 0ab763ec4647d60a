import type { Command } from 'commander';
import { fraction, repeatable } from './options.js';
import { addThreshold } from './thresholds.js';

/** Adds the flags that `compare`, `bisect` and `history` share. `older` is what gets another install, as in "the baseline". */
export function withComparingOptions(command: Command, older: string): Command {
  return command
    .option('--with <package@version>', `${older} has this version of a dependency (repeatable)`, repeatable(String))
    .option('--build <command>', 'a shell command that builds each side')
    .option('--install <command>', `a shell command that installs ${older}'s dependencies`)
    .option(
      '--threshold <fraction>',
      'ignore smaller changes: 5% by default; TEXT=20% or TEXT=off for the points that --filter TEXT would keep (repeatable)',
      addThreshold,
    )
    .option('--all', 'also time the points that run no changed code')
    .option('--allocation-threshold <fraction>', 'also count allocation that grew by more than this', fraction)
    .option('--strict', 'exit 3 unless every point was resolved');
}
