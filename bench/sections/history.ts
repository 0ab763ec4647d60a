import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { max, median } from 'd3-array';
import type { History } from 'sweepbench/html';
import { type Kind, type Made, makeCommits } from '../commits.js';
import type { Job } from '../planting.js';
import type { Score } from '../scenarios/scoring.js';
import { figure, type Section } from './section.js';

const FOLDER = 'build/bench/history';
const COMMITS = 60;

const JOBS: Job[] = [
  ['yaml', 'js-yaml'],
  ['parse', 'acorn'],
];

/** One run says nothing of rates, and only shows that the section works. It is kept this short. */
const SINGLE_RUN_COMMITS = 6;
const SINGLE_RUN_LIMIT = ['--processes', '1', '--max-time', '100'];

interface Outcome {
  isRight: boolean;
  seconds: number;
}

/** Whether a command names exactly the commits of some kinds. */
function search(folder: string, args: string[], made: Made[], kinds: Kind[]): Outcome {
  const startMs = performance.now();
  const command = [resolve('dist/cli.js'), ...args, '--format', 'json'];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd: folder, encoding: 'utf8' });
  if (status !== 0) throw new Error(`sweepbench ${args.join(' ')} failed: ${stderr}`);
  const { steps }: History = JSON.parse(stdout);
  const seconds = (performance.now() - startMs) / 1000;
  const named = steps.map(({ commits }) => made.filter(({ hash }) => commits.includes(hash)).map(({ kind }) => kind));
  console.error(
    `${args[0]}, ${seconds.toFixed(0)} s: ${steps.map(({ ratio }, i) => `${named[i]} ${ratio.toFixed(2)}`).join(', ')}`,
  );
  return { isRight: named.flat().sort().join() === kinds.toSorted().join(), seconds };
}

function scoreOf(outcomes: Outcome[]): Score {
  return {
    runs: outcomes.length,
    'exactly right': outcomes.filter(({ isRight }) => isRight).length,
    'median s': median(outcomes, ({ seconds }) => seconds) ?? null,
    'most s': max(outcomes, ({ seconds }) => seconds) ?? null,
  };
}

/** How often `history` and `bisect` name exactly the commits that were planted among harmless ones, and how soon. */
export const history: Section = async ({ runs }) => {
  rmSync(FOLDER, { recursive: true, force: true });
  const isSingle = runs === 1;
  const [count, flags] = isSingle ? [SINGLE_RUN_COMMITS, SINGLE_RUN_LIMIT] : [COMMITS, []];
  const [histories, bisections]: Outcome[][] = [[], []];
  for (let run = 0; run < (isSingle ? 1 : 2 * runs); run++) {
    const [folder, job] = [`${FOLDER}/${run}`, JOBS[run % JOBS.length]];
    const made = await makeCommits(folder, job, count, run + 1);
    histories.push(search(folder, ['history', `HEAD~${count}..HEAD`, ...flags], made, ['slower', 'undone', 'faster']));
    const once = await makeCommits(`${folder}-once`, job, count, run + 1, ['undone', 'faster']);
    bisections.push(search(`${folder}-once`, ['bisect', `HEAD~${count}`, ...flags], once, ['slower']));
  }
  const rows = { history: scoreOf(histories), bisect: scoreOf(bisections) };
  const isMostlyRight = (row: Score): boolean => figure(row, 'exactly right') >= 0.9 * figure(row, 'runs');
  const targets = {
    'history names exactly the three steps 9 times in 10': isMostlyRight(rows.history),
    'within 8 minutes': figure(rows.history, 'most s') <= 480,
    'bisect names the slowdown 9 times in 10': isMostlyRight(rows.bisect),
    'within 3 minutes': figure(rows.bisect, 'most s') <= 180,
  };
  return { rows, targets: isSingle ? {} : targets };
};
