import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { bundleScript } from '../../../../src/node/load/bundle/bundle.js';

async function bundle(files) {
  const folder = mkdtempSync(join(tmpdir(), 'constants-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const { code } = await bundleScript(join(folder, Object.keys(files)[0]), 'chromium', { folder, target: 'esnext' });
  const { default: value } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  const declared = code.matchAll(/^(const|let|var) (?:\{ )?(\w+)/gm);
  return { code, value, keywords: Object.fromEntries(Array.from(declared, ([, keyword, name]) => [name, keyword])) };
}

it("copies a CommonJS module's values, and keeps its getters", async () => {
  const { value } = await bundle({
    'a.js': `import * as all from './b.cjs';
      const own = (to, key, from) => Object.defineProperty(to, key, { get: () => from[key] });
      export default [Object.getOwnPropertyDescriptors(all), Object.getOwnPropertyDescriptors(own({}, 'a', { a: 1 }))];`,
    'b.cjs': 'module.exports = { plain: 1, get lazy() { return 2; } };',
  });
  expect([value[0].plain.value, value[0].lazy.get(), value[1].a.get()]).toEqual([1, 2, 1]);
});

describe("a bundle's top-level declarations", () => {
  it('keep the keyword that they were written with', async () => {
    const { value, keywords } = await bundle({
      'a.ts': `import { far } from './b.js';
        const width: number = 64, height = 2;
        const { depth } = { depth: 3 };
        let count = 0; var old = 1;
        class Grid {}
        enum Side { Left }
        export default [width, height, depth, ++count, ++old, Grid.name, Side, far];`,
      'b.js': 'export const\n  far = 5;',
    });
    expect(value).toEqual([64, 2, 3, 1, 2, 'Grid', { 0: 'Left', Left: 0 }, 5]);
    expect(keywords).toMatchObject({ width: 'const', height: 'const', depth: 'const', far: 'const' });
    expect(keywords).toMatchObject({ count: 'let', Grid: 'let', old: 'var', Side: 'var' });
  });

  it("follow a package's code, and not the source that its map leads to", async () => {
    const map = { version: 3, sources: ['x.ts'], sourcesContent: ['const early = 1;'], mappings: 'AAAA,IAAM' };
    const { value, keywords } = await bundle({
      'a.js': "import { early, size } from 'pkg'; export default [early, size];",
      'node_modules/pkg/index.js': `var early = early || 1;const size=2;export{early,size}
//# ${'sourceMappingURL'}=data:application/json;base64,${btoa(JSON.stringify(map))}`,
    });
    expect([value, keywords]).toEqual([[1, 2], expect.objectContaining({ early: 'var', size: 'const' })]);
  });

  it('are found under the other name that the bundler gives a namesake', async () => {
    const { value, keywords } = await bundle({
      'a.js': "import { other } from './b.js'; const size = 1; export default [size, other];",
      'b.js': 'var size = 1; size++; export { size as other };',
    });
    expect([value, keywords.size, keywords.size2]).toEqual([[1, 2], 'var', 'const']);
  });

  it('are not looked for in a template string', async () => {
    const { value } = await bundle({ 'a.js': 'const text = `\nvar x = 1;\n`; export default text;' });
    expect(value).toBe('\nvar x = 1;\n');
  });

  it('leave a variable alone whose keyword was dropped with an unused name', async () => {
    const { value, keywords } = await bundle({
      'a.js': 'const one = 1; var unused = 0, changed = 1; changed++; export default [one, changed];',
    });
    expect([value, keywords.one, keywords.changed]).toEqual([[1, 2], 'const', 'var']);
  });

  it('are constants in a module that loads on demand too, where they are literals', async () => {
    const { code, value } = await bundle({
      'a.js': "export default (await import('./b.js')).make();",
      'b.js':
        'const one = Math.min(1, 2), two = 8 / 4; const { three } = { three: 3 }; const four = "4"; let five = 4; export const make = () => [one, two, three, four, ++five];',
    });
    expect(value).toEqual([1, 2, 3, '4', 5]);
    expect(code.match(/const \w+ = [^;]*/g)).toEqual(['const two = 8 / 4', 'const four = "4"']);
  });
});
