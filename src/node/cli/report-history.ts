// `sweepbench report` of results from several commits.
import type { History } from '../../analysis/history-types.js';
import { historyOfResults } from '../../analysis/result-history.js';
import { abridge } from '../../report/text/phrases.js';
import { groupBy } from '../../result/group.js';
import type { Result } from '../../result/result.js';
import { load } from '../files/load.js';
import { lookUp } from '../sides/git/commits.js';
import { UsageError } from '../usage-error.js';

const MOST_NAMES = 3;

interface Saved {
  file: string;
  hash: string;
  result: Result;
}

function warningAbout(some: Saved[], text: string): string[] {
  const files = some.map(({ file }) => file);
  return files.length > 0 ? [`${text}: ${abridge(files, MOST_NAMES)}.`] : [];
}

/** Reads results, and orders them by their commits where the current repository has all of those, and else by age. */
export async function loadHistory(files: string[]): Promise<History> {
  const all: Saved[] = [];
  for (const file of files) {
    const result = await load(file);
    const hash = result.source?.commit;
    if (typeof hash !== 'string') {
      throw new UsageError(
        `${file} records no commit, so it has no place in a history: only the command line in a git repository records one. To join results, use merge`,
      );
    }
    all.push({ file, hash, result });
  }
  all.sort((a, b) => Date.parse(a.result.createdAt) - Date.parse(b.result.createdAt));
  const latest = groupBy(all, ({ hash }) => hash).map((same) => same[same.length - 1]);
  if (latest.length < 2)
    throw new UsageError(
      'these results are all of one commit: join them with merge, or set two side by side with compare',
    );
  const dated = latest.map(({ hash, result }) => {
    const { depth = Number.NaN, ...commit } = lookUp('.', hash) ?? {
      hash,
      subject: '',
      date: result.createdAt,
      depth: undefined,
    };
    return { commit, result, depth };
  });
  if (dated.every(({ depth }) => depth > 0)) dated.sort((a, b) => a.depth - b.depth);
  return historyOfResults(dated, [
    ...warningAbout(
      all.filter((one) => !latest.includes(one)),
      'Left out for a later result of the same commit',
    ),
    ...warningAbout(
      latest.filter(({ result }) => result.source?.dirty),
      'Measured with uncommitted changes',
    ),
    ...warningAbout(
      latest.filter(({ result }) => !result.complete),
      'Incomplete',
    ),
  ]);
}
