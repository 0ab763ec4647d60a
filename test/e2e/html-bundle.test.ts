import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as esbuild from 'esbuild';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { BUNDLERS } from './bundlers.js';
import { entry } from './installed.js';

const ENTRY = entry('html.js');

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
    for (const name of [
      '@observablehq/plot',
      'd3-flame-graph',
      'd3-hierarchy',
      'd3-scale',
      'internmap',
      'isoformat',
      'interval-tree-1d',
    ]) {
      expect(banner).toContain(name);
    }
    expect(readFileSync(entry('index.js'), 'utf8')).not.toContain('observablehq');
  });

  it.each(Object.keys(BUNDLERS))('builds under %s with no warning', async (name) => {
    const app = join(folder, 'app.mjs');
    writeFileSync(app, `import * as html from ${JSON.stringify(ENTRY)}; globalThis.html = html;`);
    expect(await BUNDLERS[name](app, join(folder, name), true)).toEqual([]);
  });
});
