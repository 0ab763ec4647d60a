import { writeFileSync } from 'node:fs';
import type { Result } from 'sweepbench';
import { inTurns } from '../processes.js';
import { outputOf } from '../real/trial.js';
import type { Score } from '../scenarios/scoring.js';
import { figure, type Section } from './section.js';

const FILE = 'build/bench/probes.bench.mjs';

/** In Chromium an array of 1,000 small numbers takes 4,024 bytes. */
const GARBAGE_BYTES = 12_000 * 4024;

const SOURCE = `
  const kept = [0];
  export default {
    agree: false,
    setup: () => 1e5,
    cases: {
      busy(n) { let sum = 0; for (let i = 0; i < n; i++) sum = (sum * 31 + i) | 0; return sum; },
      sleeps: () => new Promise((resolve) => setTimeout(resolve, 10)),
      garbage() { for (let i = 0; i < 12000; i++) kept[0] = new Array(1000); },
    },
  };`;

function read(runtime: string): Score {
  const flags = ['--runtime', runtime, '--no-isolate', '--max-time', '1500', '--format', 'json'];
  const [busy, sleeps, garbage] = (JSON.parse(outputOf(['dist/cli.js', 'run', FILE, ...flags])) as Result).points;
  const [busyShare, sleepShare] = [busy, sleeps].map(({ cpu, wall }) => cpu && wall && cpu.estimate / wall.estimate);
  const allocated = garbage.memory?.allocated;
  return {
    'busy loop, CPU % of wall': busyShare && 100 * busyShare,
    'sleep, CPU % of wall': sleepShare && 100 * sleepShare,
    'allocated, % of 48 MB made': allocated ? (100 * allocated) / GARBAGE_BYTES : null,
  };
}

/** What `sweepbench run` reads from outside a page, for functions whose CPU time and garbage are known. */
export const browserProbes: Section = async ({ runs }) => {
  writeFileSync(FILE, SOURCE);
  const names = ['chromium', 'firefox', 'webkit'];
  const rows = await inTurns(runs, Object.fromEntries(names.map((name) => [name, async () => read(name)])));
  const isNear = (name: string, column: string, percent: number): boolean =>
    Math.abs(figure(rows[name], column) - 100) <= percent;
  const cpuTargets = names.flatMap((name) => [
    [`${name}: a busy loop's CPU time within 10% of its wall time`, isNear(name, 'busy loop, CPU % of wall', 10)],
    [`${name}: a sleep's under 20% of it`, figure(rows[name], 'sleep, CPU % of wall') < 20],
  ]);
  const allocation = isNear('chromium', 'allocated, % of 48 MB made', 5);
  return { rows, targets: { ...Object.fromEntries(cpuTargets), 'chromium: allocation within 5%': allocation } };
};
