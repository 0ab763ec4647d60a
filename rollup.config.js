import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';

/** The loader patches `Object` and makes two objects when it is imported. Importing sweepbench must do nothing. */
const quietLoader = {
  name: 'quiet-loader',
  transform(code, id) {
    if (!/@assemblyscript.loader/.test(id)) return null;
    return code
      .replace(/^Object\.hasOwn = [^}]*};$/m, '')
      .replace(/^const \w+ = (?=new |Symbol)/gm, '$&/* @__PURE__ */ ');
  },
};

const plugins = [quietLoader, nodeResolve(), commonjs()];

/** Entries for every runtime carry their dependencies inside, so that they have no bare import. */
const portable = {
  input: 'build/js/index.js',
  plugins,
  output: [{ file: 'dist/index.js' }, { file: 'dist/sweepbench.global.js', format: 'iife', name: 'sweepbench' }],
};

/** The only entry that carries the plotting library, and so its licences. */
const html = {
  input: 'build/js/report/html/index.js',
  plugins,
  output: {
    file: 'dist/html.js',
    banner: async () => (await import('./build/js/report/html/assets.generated.js')).licenceComment,
  },
};

/** Entries that need an operating system import their dependencies, and load html.js only when it is asked for. */
function system(name, input, banner) {
  const isHtml = (id) => /report.html.index\.js$/.test(id);
  return {
    input: `build/js/node/${input}.js`,
    plugins,
    external: (id) => isHtml(id) || /^(node:|commander$|csv-parse|esbuild$|puppeteer-core$|tinyglobby$)/.test(id),
    makeAbsoluteExternalsRelative: false,
    output: { file: `dist/${name}.js`, banner, paths: (id) => (isHtml(id) ? './html.js' : id) },
  };
}

export default [
  portable,
  html,
  system('node', 'index'),
  system('cli', 'cli/main', '#!/usr/bin/env node'),
  system('worker-process', 'runner/worker/process-main'),
  system('worker-page', 'runner/worker/page-main'),
];
