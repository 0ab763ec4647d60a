import { defineConfig } from 'vitest/config';

/** What `npm run test:quick` leaves out besides the end-to-end tests: the slowest of the other files. */
const SLOW = [
  'test/analysis/{scaling,verdict}.test.ts',
  'test/host/real-time.test.ts',
  'test/measure/{adaptive,concurrency,failures}.test.ts',
  'test/measure/memory/{allocation,memory,own-growth}.test.ts',
  'test/measure/timing/backlog.test.ts',
  'test/node/exec/quote.test.ts',
  'test/node/reach/changes.test.ts',
  'test/report/comparison.test.ts',
  'test/report/formats/table.test.ts',
  'test/report/html/render-report.test.ts',
  'test/result/{output,schema}.test.ts',
];

/** The files that read real clocks or the engine's heap. They run last and one at a time, as a user's benchmarks would. */
const MEASURING = {
  unit: [
    'test/host/*.test.ts',
    'test/measure/{adaptive,concurrency}.test.ts',
    'test/measure/{memory,timing}/*.test.ts',
  ],
  e2e: [
    'test/e2e/{compare,examples,exec,figures,first-call,happy-dom,ordinary-page,profile,refine,runtimes}.test.ts',
    'test/e2e/{other-tools-conformance,other-tools-scripts,run-browsers,run-isolation}.test.ts',
    'test/e2e/{vitest-provider,wrong-numbers,young-generation}.test.ts',
  ],
};

// Generous, because tests start real processes and browsers and must pass on a slow, busy machine.
const PATIENCE = { testTimeout: 180_000, hookTimeout: 300_000 };

const UNIT = { name: 'unit', include: ['test/**/*.test.ts'], exclude: ['**/node_modules/**', 'test/e2e/**'] };
const E2E = { name: 'e2e', include: ['test/e2e/*.test.ts'], exclude: [], globalSetup: 'test/e2e/install-once.ts' };

/** A project in two parts: the files that share the cores, and then those that measure. */
function split(project, measuring) {
  const alone = { name: `${project.name}-alone`, include: measuring, maxWorkers: 1, sequence: { groupOrder: 1 } };
  return [
    { ...project, exclude: [...project.exclude, ...measuring] },
    { ...project, ...alone },
  ];
}

export default defineConfig(({ mode }) => {
  const projects =
    mode === 'quick'
      ? [{ ...UNIT, exclude: [...UNIT.exclude, ...SLOW] }]
      : [...split(UNIT, MEASURING.unit), ...split(E2E, MEASURING.e2e)];
  return {
    test: { maxWorkers: '100%', projects: projects.map((project) => ({ test: { ...project, ...PATIENCE } })) },
  };
});
