import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { transformSync } from 'esbuild';
import { arrange } from './scripts/arrange.js';
import { INTERNAL_NAMES } from './scripts/internal-names.js';
import { publicDeclarations } from './scripts/public-declarations.js';

/**
 * Trims what the core has no use for from the loader: a patch to `Object` and two objects that it makes on import,
 * which must have no effect, its default imports, its way in for a compiled module, and the helpers for strings, arrays
 * and classes, none of which cross the core's edge.
 */
const trimLoader = {
  name: 'trim-loader',
  transform(code, id) {
    if (!/@assemblyscript.loader/.test(id)) return null;
    const cuts = [
      [/^Object\.hasOwn = [^}]*};$/m, ''],
      [/^const \w+ = (?=new |Symbol)/gm, '$&/* @__PURE__ */ '],
      [/^ {2}const env = .*?(?=^ {2}return extendedExports)/ms, ''],
      [/^ {2}const memory = exports\.memory;.*?(?=^ {2}\/\/ Demangle exports)/ms, ''],
      ['isModule(source) ? source : new', 'new'],
      ['return demangle(exports, extendedExports);', 'return Object.assign(extendedExports, exports);'],
    ];
    return cuts.reduce((text, [pattern, replacement]) => {
      const cut = text.replace(pattern, replacement);
      return cut === text ? this.error(`the loader no longer has ${pattern}`) : cut;
    }, code);
  },
};

/** What only the command's workers have: the adapter of another tool's file, a marker, and a probe that amends its readings. */
const WORKERS_ONLY = /\badapterOf\([\w.]+\)(\?\.\w+)+|\b(this\.instruments\.mark|probe\.amend)\?\.\([^)]*\)/g;

const dropWorkersOnly = {
  name: 'drop-workers-only',
  transform: (code, id) => (/measure/.test(id) ? code.replace(WORKERS_ONLY, 'undefined') : null),
  renderChunk(code) {
    return code.includes('sweepbenchAdapter') ? this.error('the portable entry still looks for adapters') : null;
  },
};

/** Says in fewer bytes what no minifier dares to. A field that has no initialiser reads the same without its declaration. */
const abridged = (code) =>
  code
    .replace(/^ {4}(?!(?:return|break|continue);)[a-z]\w*;\n/gm, '')
    .replace(/\bnew (?=(?:Type|Range)?Error\()/g, '')
    .replaceAll('Number.MAX_SAFE_INTEGER', '(2 ** 53 - 1)');

/** Gives internal members short names. */
const shortenNames = {
  name: 'shorten-names',
  renderChunk(code) {
    const types = publicDeclarations()
      .filter((file) => !file.startsWith('wasm'))
      .map((file) => readFileSync(`build/types/${file}`, 'utf8'));
    const members = types.join('').match(/(?<=^\s+(readonly )?)\w+(?=\??[:(])/gm);
    const clashes = INTERNAL_NAMES.filter((name) => members.includes(name) || code.includes(`'${name}'`));
    if (clashes.length > 0) this.error(`these names are not internal: ${clashes}`);
    return transformSync(abridged(code), {
      define: { 'Number.POSITIVE_INFINITY': 'Infinity', 'Number.NaN': 'NaN' },
      mangleProps: new RegExp(`^(${INTERNAL_NAMES.join('|')})$`),
    }).code;
  },
};

const plugins = [trimLoader, nodeResolve(), commonjs()];

/**
 * Node's `require` and bundlers take the ES modules, and so share one copy of the library with `import`. This form is
 * for loaders that cannot, such as Jest's, where `import()` fails too.
 */
const COMMONJS = { format: 'cjs', dynamicImportInCjs: false };

/** Entries for every runtime carry their dependencies inside, so that they have no bare import. */
const portable = {
  input: 'build/js/index.js',
  plugins: [...plugins, dropWorkersOnly, shortenNames, arrange],
  output: [
    { file: 'dist/index.js' },
    { file: 'dist/index.cjs', ...COMMONJS },
    { file: 'dist/sweepbench.global.js', format: 'iife', name: 'sweepbench' },
  ],
};

const licences = async () => (await import('./build/js/report/html/assets.generated.js')).licenceComment;

/** The only entry that carries the plotting library, and so its licences. */
const html = {
  input: 'build/js/report/html/index.js',
  plugins,
  output: [
    { file: 'dist/html.js', banner: licences },
    { file: 'dist/html.cjs', banner: licences, ...COMMONJS },
  ],
};

/** The licences of the packages that are built into the command and its loader. */
const LOADER_LICENCES = ['get-tsconfig', 'resolve-pkg-maps']
  .map((name) => `/*! ${name}\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8')}*/`)
  .join('\n');

/** Entries that need an operating system import their dependencies, and load html.js only when it is asked for. */
function system(name, input, { banner, forRequire } = {}) {
  const isHtml = (id) => /report.html.index\.js$/.test(id);
  const output = (extension) => ({
    file: `dist/${name}.${extension}`,
    banner,
    // An older Deno knows Node's modules only by their prefix.
    paths: (id) => (isHtml(id) ? `./html.${extension}` : isBuiltin(id) ? id.replace(/^(node:)?/, 'node:') : id),
  });
  return {
    input: `build/js/node/${input}.js`,
    plugins,
    external: (id) =>
      isHtml(id) || /^(node:|acorn$|commander$|csv-parse|esbuild$|puppeteer-core$|tinyglobby$)/.test(id),
    makeAbsoluteExternalsRelative: false,
    output: [output('js'), ...(forRequire ? [{ ...output('cjs'), ...COMMONJS }] : [])],
  };
}

/**
 * What runs another tool's file, and the stand-ins for those tools. Each is whole, and imports nothing, so that a page
 * can have it too. benchmark.js is a function to `require`, whose `Suite` can be imported by name.
 */
const foreign = [
  { input: 'build/js/node/foreign/inside/main.js', output: { file: 'dist/foreign.js' } },
  ...['vitest', 'tinybench', 'mitata', 'benny', 'bench-node'].map((tool) => ({
    input: `build/js/node/foreign/${tool}/stand-in.js`,
    output: { file: `dist/foreign-${tool}.js` },
  })),
  {
    input: 'build/js/node/foreign/benchmark-js/stand-in.js',
    output: {
      file: 'dist/foreign-benchmark.cjs',
      format: 'cjs',
      footer: ['Suite', 'Benchmark'].map((name) => `exports.${name} = module.exports.${name};`).join('\n'),
    },
  },
  system('foreign-config', 'foreign/vitest/project/config-reader'),
];

export default [
  portable,
  html,
  { input: 'build/js/vitest/index.js', plugins, output: { file: 'dist/vitest.js' } },
  system('node', 'index', { forRequire: true }),
  system('cli', 'cli/main', { banner: `#!/usr/bin/env node\n${LOADER_LICENCES}` }),
  system('worker-process', 'workers/inside/process-main'),
  system('worker-loader', 'load/hooks/main', { banner: LOADER_LICENCES }),
  system('worker-page', 'workers/inside/page-main'),
  ...foreign,
];
