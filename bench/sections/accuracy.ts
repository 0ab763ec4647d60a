import { inTurns, scoreOf } from '../processes.js';
import { ALLOCATIONS, type ScenarioName } from '../scenarios/scenarios.js';
import type { Score } from '../scenarios/scoring.js';
import { EVERYDAY } from '../scenarios/workloads.js';
import { TOOLS, type ToolName } from '../tools.js';
import { type Findings, figure, type Section } from './section.js';

const PEERS: ToolName[] = ['mitata', 'tinybench', 'bench-node'];

type Rivals = Record<string, (run: number) => Score>;

function rivalsOf(scenario: ScenarioName, peers: ToolName[], noisy = false): Rivals {
  const once = (tool: ToolName) => (run: number) =>
    scoreOf([process.execPath, ...TOOLS[tool].flags, 'build/bench/once.js', tool, scenario], noisy ? run : undefined);
  return Object.fromEntries((['sweepbench', ...peers] as ToolName[]).map((tool) => [tool, once(tool)]));
}

interface Setting {
  peers?: ToolName[];
  noisy?: boolean;
  deno?: boolean;
}

/** `targets` gets our figures, and the best of some peers' (null without them). */
function section(
  scenario: ScenarioName,
  { peers = PEERS, noisy, deno }: Setting,
  targets: (
    ours: (name: string) => number,
    best: (name: string, among?: ToolName[]) => number | null,
  ) => Findings['targets'],
): Section {
  return async (effort) => {
    const rivals = rivalsOf(scenario, effort.peers ? peers : [], noisy);
    if (deno)
      rivals['sweepbench in Deno'] = () =>
        scoreOf(['node_modules/.bin/deno', 'run', '--allow-read', 'build/bench/once.js', 'sweepbench', scenario]);
    const rows = await inTurns(effort.runs, rivals);
    const best = (name: string, among = peers): number | null =>
      effort.peers ? Math.min(...among.map((peer) => figure(rows[peer], name))) : null;
    const found = targets((name) => figure(rows.sweepbench, name), best);
    for (const [target, met] of Object.entries(
      deno ? targets((name) => figure(rows['sweepbench in Deno'], name), best) : {},
    )) {
      found[`${target}, in Deno`] = met;
    }
    return { rows, targets: found };
  };
}

const within = (value: number, limit: number | null, share: number): boolean | null =>
  limit === null ? null : value <= limit * share;
const holds = (ours: (name: string) => number): Findings['targets'] => ({
  '90% of intervals hold': ours('intervals hold %') >= 90,
});
const ranks = (ours: (name: string) => number): Findings['targets'] => ({
  'nothing misranked': ours('misranked') === 0,
});

/** Each tool's figure over that of a plain loop, alone in a fresh process: 1 is right. */
const everyday: Section = async ({ runs, peers }) => {
  const names = Object.keys(EVERYDAY);
  const solo = (): Score =>
    Object.fromEntries(names.map((name) => [name, scoreOf([process.execPath, 'build/bench/solo.js', name]).ns]));
  const { solo: truth, ...rows } = await inTurns(runs, { solo, ...rivalsOf('everyday', peers ? PEERS : []) });
  for (const row of Object.values(rows)) for (const name of names) row[name] = figure(row, name) / figure(truth, name);
  return {
    rows,
    targets: { 'all within 15%': names.every((name) => Math.abs(figure(rows.sweepbench, name) - 1) <= 0.15) },
  };
};

export const ACCURACY: Record<string, Section> = {
  grid: section('grid', {}, (ours, best) => ({
    '10 times sooner than mitata and tinybench': within(ours('seconds'), best('seconds', ['mitata', 'tinybench']), 0.1),
    ...holds(ours),
  })),
  'grid-noisy': section('grid', { peers: [], noisy: true }, holds),
  ladder: section('ladder', { peers: [] }, holds),
  'ladder-noisy': section('ladder', { noisy: true }, (ours, best) => ({
    'median error at most 0.5%': ours('median error %') <= 0.5,
    "a tenth of the best peer's": within(ours('median error %'), best('median error %'), 0.1),
    'worst error at most 2%': ours('worst error %') <= 2,
    ...ranks(ours),
    ...holds(ours),
  })),
  everyday,
  spiky: section('spiky', {}, (ours) => ({ 'within 2%': ours('error %') <= 2 })),
  floor: section('floor', {}, (ours) => ({
    'an empty function under 1 ns, and flagged': ours('empty ns') < 1 && ours('flagged') === 1,
    'peak RSS under 90 MB': ours('RSS MB') < 90,
  })),
  memory: section('memory', { peers: ['mitata'], deno: true }, (ours) => ({
    'allocated within 3%': Object.entries(ALLOCATIONS).every(
      ([name, [bytes]]) => bytes === 0 || Math.abs(ours(name) - 1) <= 0.03,
    ),
    'no allocation under 1 byte': ours('nothing') < 1,
  })),
  retention: section('retention', { peers: [], deno: true }, (ours) => ({
    'peak within 10%': Math.abs(ours('peak') - 1) <= 0.1,
    'a leak of 1 kB shows and warns': Math.abs(ours('leak B') - 1000) <= 100 && ours('leak flagged') === 1,
    'no leak, no warning': ours('no leak flagged') === 0,
  })),
  cpu: section('cpu', { peers: [] }, (ours) => ({
    'a busy loop within 5%': Math.abs(ours('busy') - 1) <= 0.05,
    'a sleeper under 10%': ours('asleep') < 0.1,
  })),
  order: section('order', {}, (ours) => ({
    'the same within 2%': Math.max(ours('closures %'), ours('one function %')) <= 2,
  })),
  shapes: section('shapes', {}, () => ({})),
  'shapes-swept': section('shapes-swept', { peers: [] }, () => ({})),
  async: section('async', {}, ranks),
  'allocating-noisy': section('allocating', { peers: [], noisy: true }, () => ({})),
  setupEach: section('setupEach', { peers: [] }, ranks),
};
