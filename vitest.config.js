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

// Generous, because tests start real processes and browsers and must pass on a slow, busy machine.
const PATIENCE = { testTimeout: 180_000, hookTimeout: 300_000 };

export default defineConfig(({ mode }) => {
  const isQuick = mode === 'quick';
  const unit = {
    name: 'unit',
    include: ['test/**/*.test.ts'],
    exclude: ['**/node_modules/**', 'test/e2e/**', ...(isQuick ? SLOW : [])],
  };
  const e2e = { name: 'e2e', include: ['test/e2e/*.test.ts'], globalSetup: 'test/e2e/install-once.ts' };
  return {
    test: {
      ...(isQuick && { maxWorkers: '100%' }),
      projects: (isQuick ? [unit] : [unit, e2e]).map((project) => ({ test: { ...project, ...PATIENCE } })),
    },
  };
});
