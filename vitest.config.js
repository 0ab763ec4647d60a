import { defineConfig } from 'vitest/config';

/** What `npm run test:quick` leaves out: the built package, and the slowest of the other files. */
const SLOW = [
  'test/e2e/**',
  'test/analysis/{scaling,verdict}.test.ts',
  'test/host/real-time.test.ts',
  'test/measure/{adaptive,failures}.test.ts',
  'test/measure/memory/{allocation,memory,own-growth}.test.ts',
  'test/node/exec/quote.test.ts',
  'test/report/formats/table.test.ts',
  'test/report/html/render-report.test.ts',
  'test/result/{output,schema}.test.ts',
];

export default defineConfig(({ mode }) => ({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['**/node_modules/**', ...(mode === 'quick' ? SLOW : [])],
    ...(mode === 'quick' && { maxWorkers: '100%' }),
    // Generous, because tests start real processes and browsers and must pass on a slow, busy machine.
    testTimeout: 180_000,
    hookTimeout: 300_000,
  },
}));
