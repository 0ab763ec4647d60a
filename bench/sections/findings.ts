// How often does `sweepbench run` state a law, a cliff, a crossover or an allocation that is not there?
// Two rivals do the same work.
import { writeFileSync } from 'node:fs';
import { parseResult, type Result, scaling } from 'sweepbench';
import { runCommand } from '../processes.js';
import type { Score } from '../scenarios/scoring.js';
import type { Section } from './section.js';

const FILE = 'build/bench/findings.bench.mjs';

/** Each is measured this many times `--runs`, so that the default gives twenty. */
const REPEATS = 4;

/** An exponent that is further than this from the true one is false. */
const EXPONENT_ERROR = 0.25;

/** The work allocates nothing, so more than this a call is false. It is the least change that a gate on allocation counts. */
const MOST_BYTES = 64;

const WORKS = {
  flat: { steps: '2000', model: 'O(1)', exponent: 0 },
  linear: { steps: '200 * n', model: 'O(n)', exponent: 1 },
};

const MODES = { adaptive: ['--max-time', '600ms'], fixed: ['--runs', '5'], 'fixed, 50 runs': ['--runs', '50'] };

const textOf = (steps: string): string => `
  const chain = ({ n }) => { let x = n; for (let i = ${steps}; i > 0; i--) x = Math.imul(x, 48271) ^ (x >>> 7); return x; };
  export default { params: { n: [4, 16, 64, 256, 1024, 4096] }, cases: { one: chain, other: (input) => chain(input) } };`;

/** Whether anything false is claimed, and whether both laws are named. */
function judge(result: Result, { model, exponent }: (typeof WORKS)['flat']): [isFalse: boolean, isNamed: boolean] {
  const { fits, cliffs, crossovers } = scaling(result);
  const times = fits.filter(({ quantity }) => quantity === 'time');
  const isWrong = ({ confident, lastExponent, lastExponentMargin, ...fit }: (typeof times)[number]): boolean =>
    confident
      ? fit.model !== model
      : (lastExponentMargin ?? Number.POSITIVE_INFINITY) < EXPONENT_ERROR &&
        Math.abs(lastExponent - exponent) > EXPONENT_ERROR;
  const allocates =
    result.points.some(({ memory }) => (memory?.allocated ?? 0) > MOST_BYTES) ||
    fits.some(({ quantity, confident, model }) => quantity === 'allocated' && confident && model !== 'O(1)');
  const isFalse = cliffs.length + crossovers.length > 0 || times.some(isWrong) || allocates;
  return [isFalse, !isFalse && times.every(({ confident }) => confident)];
}

export const findings: Section = async ({ runs }) => {
  const count = runs === 1 ? 1 : runs * REPEATS;
  const rows: Record<string, Score> = {};
  for (const [name, work] of Object.entries(WORKS)) {
    writeFileSync(FILE, textOf(work.steps));
    for (const [mode, flags] of Object.entries(MODES)) {
      for (const isNoisy of [false, true]) {
        const verdicts = Array.from({ length: count }, (_, run) => {
          const command = [process.execPath, 'dist/cli.js', 'run', FILE, '--format', 'json', ...flags];
          return judge(parseResult(runCommand(command, isNoisy ? run + 1 : undefined).stdout), work);
        });
        const [falsely, named] = [0, 1].map((i) => verdicts.filter((verdict) => verdict[i]).length);
        rows[`${name}, ${mode}${isNoisy ? ', noisy' : ''}`] = {
          runs: count,
          'a false claim': falsely,
          'law named': named,
        };
      }
    }
  }
  const isRare = Object.values(rows).every((row) => (row['a false claim'] as number) <= count / 20);
  return { rows, targets: { 'at most 1 run in 20 claims anything false': isRare } };
};
