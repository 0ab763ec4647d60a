import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Generous, because tests start real processes and browsers and must pass on a slow, busy machine.
    testTimeout: 180_000,
    hookTimeout: 300_000,
  },
});
