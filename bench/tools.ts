// Each tool at its defaults, used as its own README shows.
import type { Scenario } from './scenarios/scenarios.js';
import type { Reading } from './scenarios/scoring.js';
import { readWithTinybench } from './scenarios/tinybench.js';

interface Tool {
  /** The flags that Node needs for it. */
  flags: string[];
  read(scenario: Scenario): Promise<Reading[]>;
}

export const TOOLS = {
  sweepbench: {
    flags: [],
    read: async (scenario) => (await import('./scenarios/sweepbench.js')).readWithSweepbench(scenario),
  },
  mitata: {
    flags: ['--expose-gc'],
    async read({ make }) {
      const { bench, run, do_not_optimize } = await import('mitata');
      for (const [i, makeWork] of make.entries()) {
        bench(String(i), function* () {
          const work = makeWork();
          yield work.constructor === Function
            ? () => do_not_optimize(work())
            : async () => do_not_optimize(await work());
        });
      }
      const { benchmarks } = await run({ format: 'quiet', throw: true });
      return benchmarks.map(({ runs: [{ stats }] }) => ({ ns: stats?.avg ?? Number.NaN, allocated: stats?.heap?.avg }));
    },
  },
  tinybench: {
    flags: [],
    read: async (scenario) => readWithTinybench(new (await import('tinybench')).Bench(), scenario),
  },
  'bench-node': {
    flags: ['--allow-natives-syntax'],
    async read({ make }) {
      const suite = new (await import('bench-node')).Suite({ reporter: false });
      for (const [i, makeWork] of make.entries()) suite.add(String(i), makeWork() as () => void);
      return (await suite.run()).map(({ opsSec }) => ({ ns: 1e9 / (opsSec ?? Number.NaN) }));
    },
  },
} satisfies Record<string, Tool>;

export type ToolName = keyof typeof TOOLS;
