import { defineConfig } from 'vitest/config';

/** What `npm run test:quick` leaves out: the built package, and the files that take over five seconds. */
const SLOW = [
  'test/e2e/**',
  'test/analysis/verdict.test.ts',
  'test/host/real-time.test.ts',
  'test/measure/adaptive.test.ts',
  'test/measure/memory/{allocation,memory}.test.ts',
  'test/report/html/render-report.test.ts',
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
