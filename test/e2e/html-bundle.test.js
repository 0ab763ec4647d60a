import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import * as esbuild from 'esbuild';
import { rollup } from 'rollup';
import * as vite from 'vite';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import webpack from 'webpack';

const ENTRY = resolve('dist/html.js');

/** Each builds an app and returns its warnings. Advice on the size of an app is turned off. */
const BUNDLERS = {
  async rollup(input) {
    const warnings = [];
    await (await rollup({ input, onwarn: ({ message }) => warnings.push(message) })).generate({});
    return warnings;
  },
  async vite(input, folder) {
    const warnings = [];
    const warn = (message) => warnings.push(message);
    const customLogger = { ...vite.createLogger('silent'), warn, warnOnce: warn };
    const build = { write: false, chunkSizeWarningLimit: Infinity, rollupOptions: { input } };
    await vite.build({ root: folder, configFile: false, logLevel: 'warn', customLogger, build });
    return warnings;
  },
  async esbuild(input) {
    return (await esbuild.build({ entryPoints: [input], bundle: true, write: false })).warnings;
  },
  async webpack(entry, path) {
    const settings = { entry, output: { path }, performance: false, optimization: { minimize: false } };
    const { compilation } = await promisify(webpack)({ mode: 'production', ...settings });
    return [...compilation.errors, ...compilation.warnings].map(String);
  },
};

describe('dist/html.js', () => {
  let folder;
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'sweepbench-bundle-'));
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  it('imports nothing', async () => {
    const { metafile } = await esbuild.build({ entryPoints: [ENTRY], bundle: true, write: false, metafile: true });
    expect(Object.values(metafile.inputs).map(({ imports }) => imports)).toEqual([[]]);
  });

  it('loads where there is no DOM, and adds no global', () => {
    const program = `const before = Reflect.ownKeys(globalThis);
      const entry = await import(${JSON.stringify(pathToFileURL(ENTRY))});
      console.log(...Object.keys(entry), ...Reflect.ownKeys(globalThis).filter((key) => !before.includes(key)));`;
    const output = execFileSync(process.execPath, ['--input-type=module', '-e', program], { encoding: 'utf8' });
    expect(output.trim()).toBe('renderReport toHTML');
  });

  it('opens with the licences of the plotting library, which the main entry does not carry', () => {
    const [banner] = readFileSync(ENTRY, 'utf8').match(/^\/\*!.*?\*\//s);
    for (const name of ['@observablehq/plot', 'd3-scale', 'internmap', 'isoformat', 'interval-tree-1d']) {
      expect(banner).toContain(name);
    }
    expect(readFileSync('dist/index.js', 'utf8')).not.toContain('observablehq');
  });

  it.each(Object.keys(BUNDLERS))('builds under %s with no warning', async (name) => {
    const app = join(folder, 'app.mjs');
    writeFileSync(app, `import * as html from ${JSON.stringify(ENTRY)}; globalThis.html = html;`);
    expect(await BUNDLERS[name](app, folder)).toEqual([]);
  });
});
