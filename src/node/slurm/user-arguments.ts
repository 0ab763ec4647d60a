// What `-a` says to sbatch.
import { UsageError } from '../usage-error.js';

/** A flag of sbatch. `least` is the shortest start of its long name that sbatch takes for it. */
type Flag = { long: string; short: string; least: string };

const CLUSTERS: Flag = { long: 'clusters', short: 'M', least: 'cluster' };
const DEPENDENCY: Flag = { long: 'dependency', short: 'd', least: 'dep' };

/** The flags that are sweepbench's own, with what to do in place of each. */
const OWN: [Flag, string][] = [
  [
    { long: 'array', short: 'a', least: 'ar' },
    '--shards N sets how many tasks there are, and --max-running N how many run at once',
  ],
  [{ long: 'job-name', short: 'J', least: 'j' }, 'it finds its jobs by their names; label them with --comment'],
  [{ long: 'output', short: 'o', least: 'ou' }, "the tasks' logs go to the folder that its own -o names"],
  [{ long: 'chdir', short: 'D', least: 'ch' }, 'tasks run in the folder that it is started in'],
];

/** Short flags that take no value, so that another may follow in the same word. */
const SWITCHES = 'hHOQsvVW';

/** Splits `-a` into arguments as a shell would, with quotes and backslashes, but expands nothing. */
export function splitWords(text: string): string[] {
  const word = /(?:[^\s'"\\]|\\.|'[^']*'|"(?:[^"\\]|\\.)*")+/gs;
  if (text.replace(word, '').trim()) throw new UsageError(`-a has a quote that is not closed: ${text}`);
  const unquote = (_: string, escaped?: string, single?: string, double?: string): string =>
    escaped ?? single ?? (double as string).replace(/\\(["\\])/g, '$1');
  return (text.match(word) ?? []).map((found) => found.replace(/\\(.)|'([^']*)'|"((?:[^"\\]|\\.)*)"/gs, unquote));
}

/** The last value that a flag is given, in any of the ways to write it. */
function lastValue(text: string, { long, short, least }: Flag): string | undefined {
  const words = splitWords(text);
  const shortForm = new RegExp(`^-[${SWITCHES}]*${short}(.+)?$`, 's');
  let found: string | undefined;
  for (const [i, word] of words.entries()) {
    const [, name = '', value] = /^--([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    const asShort = words[i - 1] === '--comment' ? null : shortForm.exec(word);
    if (asShort || (name.startsWith(least) && long.startsWith(name)))
      found = value ?? asShort?.[1] ?? words[i + 1] ?? '';
  }
  return found;
}

/** Refuses the arguments that sweepbench's own would override. */
export function refuseOwnFlags(text: string): void {
  const [flag, remedy] = OWN.find(([own]) => lastValue(text, own) !== undefined) ?? [];
  if (flag)
    throw new UsageError(`-a cannot set --${flag.long} (-${flag.short}), which sweepbench sets itself: ${remedy}`);
}

/** The clusters that sbatch is asked to choose from; none for the local one. */
export function askedClusters(text: string): string[] {
  const { SBATCH_CLUSTERS, SLURM_CLUSTERS } = process.env;
  return (lastValue(text, CLUSTERS) ?? SLURM_CLUSTERS ?? SBATCH_CLUSTERS ?? '').split(',').filter(Boolean);
}

/** What the user wants the jobs to wait for, if anything. */
export function askedDependency(text: string): string | undefined {
  return lastValue(text, DEPENDENCY);
}
