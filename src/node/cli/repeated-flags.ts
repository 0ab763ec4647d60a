// commander keeps the last value of a flag that is given twice. Scripts rely on that to override their own defaults,
// so it is no error, but it is never done in silence.
import { isDeepStrictEqual } from 'node:util';
import type { Command, Option } from 'commander';
import { printable } from '../../report/text/printable.js';
import { groupBy } from '../../result/group.js';
import { quoted } from '../exec/quote.js';

/** One use of a flag. A switch has no text. */
type Use = { option: Option; text?: string };

/** Flags that gather their values, but keep one for each key: a parameter, or a package. */
const KEYS: Record<string, ((text: string) => string) | undefined> = {
  'run param': parameterOf,
  'compare param': parameterOf,
  'compare threshold': (text) => text.slice(0, Math.max(text.lastIndexOf('='), 0)),
  'compare with': (text) => text.replace(/(?<=.)@.*/s, ''),
};

function parameterOf(text: string): string {
  return text.split('=')[0].trim();
}

function asTyped({ option, text }: Use): string {
  return `--${option.name()}${text === undefined ? '' : ` ${quoted(text)}`}`;
}

/** Tells the user that the last of several uses of a flag is the only one that counts. Each is as it was typed. */
export function announceLast(uses: string[], remedy?: string): void {
  const last = uses.at(-1);
  const dropped = [...new Set(uses)].filter((use) => use !== last);
  if (dropped.length === 0) return;
  const message = `Warning: only the last value counts, so ${last} replaces ${dropped.join(' and ')}.`;
  process.stderr.write(`${printable(remedy ? `${message} ${remedy}` : message)}\n`);
}

/** Whether the flag's value is what its last use alone would give. That is not so for one that gathers its values. */
function lastAloneCounts(command: Command, { option, text }: Use): boolean {
  if (option.variadic) return false;
  if (text === undefined || !option.parseArg) return true;
  return isDeepStrictEqual(option.parseArg(text, option.defaultValue), command.getOptionValue(option.attributeName()));
}

/** Has a subcommand announce the values that it drops. Call it once all the flags are added. */
export function announceRepeatedFlags(command: Command, remedies: Record<string, string> = {}): Command {
  // By setting and not by flag, so that --isolate and --no-isolate meet.
  const settings = new Map<string, Use[]>();
  for (const option of command.options) {
    command.on(`option:${option.name()}`, (text: string | null) => {
      const setting = option.attributeName();
      settings.set(setting, [...(settings.get(setting) ?? []), { option, text: text ?? undefined }]);
    });
  }
  return command.hook('preAction', () => {
    for (const [setting, uses] of settings) {
      if (uses.length < 2) continue;
      const keyOf = lastAloneCounts(command, uses.at(-1) as Use) ? () => setting : KEYS[`${command.name()} ${setting}`];
      for (const rivals of keyOf ? groupBy(uses, ({ text = '' }) => keyOf(text)) : []) {
        announceLast(rivals.map(asTyped), remedies[setting]);
      }
    }
  });
}
