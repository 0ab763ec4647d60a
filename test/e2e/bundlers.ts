import { join } from 'node:path';
import { promisify } from 'node:util';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import * as esbuild from 'esbuild';
import { rollup } from 'rollup';
import * as vite from 'vite';
import webpack from 'webpack';

/** Each builds an app into `folder/app.js` and returns its warnings. `large` turns advice on the app's size off. */
export const BUNDLERS = {
  async rollup(input, folder) {
    const warnings = [];
    const bundle = await rollup({ input, plugins: [nodeResolve()], onwarn: ({ message }) => warnings.push(message) });
    await bundle.write({ file: join(folder, 'app.js') });
    return warnings;
  },
  async vite(input, folder, large) {
    const warnings = [];
    const warn = (message) => warnings.push(message);
    const customLogger = { ...vite.createLogger('silent'), warn, warnOnce: warn };
    const rollupOptions = { input, output: { entryFileNames: 'app.js' } };
    const build = {
      outDir: folder,
      emptyOutDir: false,
      rollupOptions,
      ...(large && { chunkSizeWarningLimit: Infinity }),
    };
    await vite.build({ root: join(input, '..'), configFile: false, logLevel: 'warn', customLogger, build });
    return warnings;
  },
  async esbuild(input, folder) {
    return (await esbuild.build({ entryPoints: [input], bundle: true, outfile: join(folder, 'app.js') })).warnings;
  },
  async webpack(entry, path, large) {
    const settings = large && { performance: false, optimization: { minimize: false } };
    const output = { path, filename: 'app.js' };
    const { compilation } = await promisify(webpack)({ mode: 'production', entry, output, ...settings });
    return [...compilation.errors, ...compilation.warnings].map(String);
  },
};
