// Compiles the benchmarks, which are TypeScript, and runs them. Packages stay outside, so sweepbench is the built one.
import { buildSync } from 'esbuild';

buildSync({
  entryPoints: [
    'main',
    'once',
    'neighbour',
    'solo',
    'kernels',
    'scale',
    'merge',
    'real/suites',
    'real/alone',
    'real/once',
  ].map((name) => `bench/${name}.ts`),
  outdir: 'build/bench',
  bundle: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
});
await import('../build/bench/main.js');
