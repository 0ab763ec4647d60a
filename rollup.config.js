import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';

/**
 * Trims what the core has no use for from the loader: a patch to `Object` and two objects that it makes on import,
 * which must have no effect, and the helpers for messages, strings, arrays and classes, none of which cross the
 * core's edge.
 */
const trimLoader = {
  name: 'trim-loader',
  transform(code, id) {
    if (!/@assemblyscript.loader/.test(id)) return null;
    const cuts = [
      [/^Object\.hasOwn = [^}]*};$/m, ''],
      [/^const \w+ = (?=new |Symbol)/gm, '$&/* @__PURE__ */ '],
      [/^ {2}env\.abort = .*?(?=^ {2}env\.seed)/ms, ''],
      [/^ {2}const __new = .*?(?=^ {2}\/\/ Pull basic exports)/ms, ''],
      ['return demangle(exports, extendedExports);', 'return Object.assign(extendedExports, exports);'],
    ];
    return cuts.reduce((text, [pattern, replacement]) => {
      const cut = text.replace(pattern, replacement);
      return cut === text ? this.error(`the loader no longer has ${pattern}`) : cut;
    }, code);
  },
};

const plugins = [trimLoader, nodeResolve(), commonjs()];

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
  system('worker-process', 'workers/inside/process-main'),
  system('worker-page', 'workers/inside/page-main'),
];
