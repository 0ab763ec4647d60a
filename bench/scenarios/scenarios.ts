// Workloads whose true answer is known, and how a tool's answer is scored against it.
import { percentOff, type Reading, type Score, scoreLadder, scorePerStep } from './scoring.js';
import { EVERYDAY, spin, type Work } from './workloads.js';

/** `make` builds the workloads, in order; `score` gets a reading for each. */
export interface Scenario {
  make: (() => Work)[];
  /** Sweepbench alone: makes each call's input. */
  setupEach?: Work;
  /** The same workloads as one function and its inputs, which is how Sweepbench then takes them. */
  swept?: { fn(input: unknown[]): unknown; inputs: (() => unknown[])[] };
  score(readings: Reading[]): Score;
}

/** 24 sizes over 2.6 decades. */
const GRID = Array.from({ length: 24 }, (_, i) => Math.round(1000 * 1.3 ** i));

/** 12 sizes 2% apart, in shuffled order. */
const LADDER = Array.from({ length: 12 }, (_, i) => Math.round(20_000 * 1.02 ** ((i * 5) % 12)));

function ladder(make: (steps: number) => Work): Scenario {
  return { make: LADDER.map((steps) => () => make(steps)), score: (readings) => scoreLadder(LADDER, readings) };
}

function spread(readings: Reading[]): number {
  const times = readings.map((reading) => reading.ns);
  return percentOff(Math.max(...times), Math.min(...times));
}

const kept: unknown[] = [null, null];

/** Arrays from 1 kB to 10 MB. Those of 72 to 96 kB leave the most of a heap page unused. */
const ARRAY_KB = [1, 8, 24, 48, 72, 88, 96, 120, 136, 1000, 10_000];

/** Calls that allocate a known number of bytes. In the last, the collector runs many times within one call. */
export const ALLOCATIONS: Record<string, [bytes: number, work: Work]> = {
  nothing: [0, spin(50)],
  ...Object.fromEntries(ARRAY_KB.map((kB) => [`array${kB}k`, [1000 * kB + 48, () => new Array(125 * kB).fill(0.5)]])),
  async8k: [8096, async () => new Array(1000).fill(0.5)],
  typed80k: [80_200, () => new Float64Array(10_000)],
  typed8m: [8e6, () => new Float64Array(1e6)],
  churn64m: [
    8000 * 8048,
    () => {
      for (let i = 0; i < 8000; i++) kept[i & 1] = new Array(1000).fill(0.5);
    },
  ],
};

/** One function over arrays of whole numbers, fractions and strings, and then of whole numbers again. */
function shapes(swept: boolean): Scenario {
  const count = (items: unknown[]): number => {
    let found = 0;
    for (let i = 0; i < items.length; i++) if (items[i] === items[0]) found++;
    return found;
  };
  const inputs = [(i: number) => i, (i: number) => i + 0.5, String, (i: number) => i].map(
    (item) => () => Array.from({ length: 2000 }, (_, i) => item(i)),
  );
  return {
    make: inputs.map((input) => () => {
      const items = input();
      return () => count(items);
    }),
    swept: swept ? { fn: count, inputs } : undefined,
    score: (readings) => ({ 'first against last %': spread([readings[0], readings[3]]) }),
  };
}

const warned = (reading: Reading, code: string): number | null =>
  reading.warnings ? Number(reading.warnings.includes(code)) : null;
const ratio = (value: number | null | undefined, truth: number): number | null =>
  value == null ? null : value / truth;

export const SCENARIOS = {
  grid: { make: GRID.map((steps) => () => spin(steps)), score: (readings) => scorePerStep(GRID, readings) },
  ladder: ladder(spin),
  async: ladder((steps) => {
    const work = spin(steps);
    return async () => work();
  }),
  allocating: ladder((steps) => () => {
    for (let i = 0; i < steps; i++) kept[i & 1] = { i, steps };
  }),
  setupEach: { ...ladder(spin), setupEach: () => new Array(2000).fill(0.5) },
  everyday: {
    make: Object.values(EVERYDAY),
    score: (readings) => Object.fromEntries(Object.keys(EVERYDAY).map((name, i) => [name, readings[i].ns])),
  },
  floor: {
    make: [() => () => {}, () => spin(4)],
    score: ([empty, tiny]) => ({
      'empty ns': empty.ns,
      '4 steps ns': tiny.ns,
      flagged: warned(empty, 'optimized-away'),
    }),
  },
  // One call in 64 does the work of all 64, so the true mean is the steady workload's.
  spiky: {
    make: [
      () => spin(2000),
      () => {
        const heavy = spin(2000 * 64);
        let calls = 0;
        return () => (++calls % 64 === 0 ? heavy() : 0);
      },
    ],
    score: ([steady, spiky]) => ({ 'error %': percentOff(spiky.ns, steady.ns) }),
  },
  memory: {
    make: Object.values(ALLOCATIONS).map(
      ([, work]) =>
        () =>
          work,
    ),
    score: (readings) =>
      Object.fromEntries(
        Object.entries(ALLOCATIONS).map(([name, [bytes]], i) => [name, ratio(readings[i].allocated, bytes || 1)]),
      ),
  },
  retention: {
    make: [
      () => () => new Float64Array(1e7).fill(1).length,
      () => {
        const [work, leaked] = [spin(5000), [] as number[][]];
        return () => leaked.push(new Array(119).fill(Number(work()) + 0.5));
      },
      EVERYDAY.json,
    ],
    score: ([dropped, leaky, clean]) => ({
      peak: ratio(dropped.peak, 8e7),
      'leak B': leaky.retained ?? null,
      'leak flagged': warned(leaky, 'leak'),
      'no leak B': clean.retained ?? null,
      'no leak flagged': warned(clean, 'leak'),
    }),
  },
  cpu: {
    make: [() => spin(20_000), () => () => new Promise((resolve) => setTimeout(resolve, 5))],
    score: ([busy, asleep]) => ({ busy: ratio(busy.cpuNs, busy.ns), asleep: ratio(asleep.cpuNs, asleep.ns) }),
  },
  order: {
    make: [
      ...Array.from({ length: 6 }, () => () => spin(300)),
      ...Array(6).fill(
        (
          (work) => () =>
            work
        )(spin(3000)),
      ),
    ],
    score: (readings) => ({ 'closures %': spread(readings.slice(0, 6)), 'one function %': spread(readings.slice(6)) }),
  },
  shapes: shapes(false),
  'shapes-swept': shapes(true),
} satisfies Record<string, Scenario>;

export type ScenarioName = keyof typeof SCENARIOS;
