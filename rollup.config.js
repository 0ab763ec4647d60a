import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';

/** Entries for every runtime carry their dependencies inside, so that they have no bare import. */
const portable = {
  input: 'build/js/index.js',
  plugins: [nodeResolve(), commonjs()],
  output: [{ file: 'dist/index.js' }, { file: 'dist/sweepbench.global.js', format: 'iife', name: 'sweepbench' }],
};

/** The only entry that carries the plotting library, and so its licences. */
const html = {
  input: 'build/js/report/html/index.js',
  plugins: [nodeResolve(), commonjs()],
  output: {
    file: 'dist/html.js',
    banner: async () => (await import('./build/js/report/html/assets.generated.js')).licenceComment,
  },
};

export default [portable, html];
