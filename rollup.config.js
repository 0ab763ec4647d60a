import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';

/** Entries for every runtime carry their dependencies inside, so that they have no bare import. */
const portable = {
  input: 'build/js/index.js',
  plugins: [nodeResolve(), commonjs()],
  output: [{ file: 'dist/index.js' }, { file: 'dist/sweepbench.global.js', format: 'iife', name: 'sweepbench' }],
};

export default [portable];
