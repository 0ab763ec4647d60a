import { type SpawnSyncReturns, spawn, spawnSync } from 'node:child_process';
import { median } from 'd3-array';
import type { Score } from './scenarios/scoring.js';

/** Runs a command to its end. With a seed, it shares one core with a noisy neighbour. */
export function runCommand(command: string[], neighbourSeed?: number): SpawnSyncReturns<string> {
  const pin = neighbourSeed ? ['taskset', '-c', '0'] : [];
  const neighbour =
    neighbourSeed && spawn(pin[0], [...pin.slice(1), process.execPath, 'build/bench/neighbour.js', `${neighbourSeed}`]);
  const [program, ...args] = [...pin, ...command];
  const finished = spawnSync(program, args, { encoding: 'utf8', maxBuffer: 1e9 });
  if (neighbour) neighbour.kill();
  return finished;
}

/** Runs a command whose last line is a score. */
export function scoreOf(command: string[], neighbourSeed?: number): Score {
  const { status, stdout, stderr, error } = runCommand(command, neighbourSeed);
  if (status !== 0) throw new Error(`${command.join(' ')} failed: ${error ?? stderr}`);
  return JSON.parse(stdout.trim().split('\n').at(-1) as string);
}

/** Scores rivals in turns, and returns the median of each figure. */
export async function inTurns(
  runs: number,
  rivals: Record<string, (run: number) => Score | Promise<Score>>,
): Promise<Record<string, Score>> {
  const scores = Object.keys(rivals).map((): Score[] => []);
  for (let run = 1; run <= runs; run++) {
    for (const [i, rival] of Object.values(rivals).entries()) scores[i].push(await rival(run));
  }
  const medians = (all: Score[]): Score =>
    Object.fromEntries(Object.keys(all[0]).map((name) => [name, median(all, (score) => score[name]) ?? null]));
  return Object.fromEntries(Object.keys(rivals).map((name, i) => [name, medians(scores[i])]));
}
