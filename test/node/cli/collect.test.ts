import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { collectCommand } from '../../../src/node/cli/collect.js';
import { scratchFolder } from '../scratch-folder.js';

async function run(...args: string[]) {
  const written = { stdout: '', stderr: '' };
  const spies = (['stdout', 'stderr'] as const).map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text) => {
      written[name] += text;
      return true;
    }),
  );
  try {
    await collectCommand().exitOverride().parseAsync(args, { from: 'user' });
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
  return written;
}

it('writes CSV to standard output and warnings to standard error', async () => {
  const folder = scratchFolder({ a: 't=0 t=-1.5e3MB/s note="x, y"', b: 't=+02MB/s' });
  const [a, b] = [join(folder, 'a'), join(folder, 'b')];
  expect(await run(folder)).toEqual({
    stdout: `t,note,data-file-path\n-1.5e3,"x, y",${a}\n+02,N/A,${b}\n`,
    stderr: `warning: ${a}: "t" is assigned more than once; the last value is kept\n`,
  });
});

it('keeps a spreadsheet from running a value as a formula', async () => {
  const { stdout } = await run(scratchFolder({ a: 'x = "=1+1"' }), '-i', 'data-file-path');
  expect(stdout).toMatch(/^x\n"?'=1\+1/);
});

it('writes JSON with numbers as numbers, text as text and null for a missing value', async () => {
  const folder = scratchFolder({ a: 'a=+.5 b="5" c=007 d=1e3', b: 'a=N/A' });
  const { stdout } = await run(folder, '--format', 'json', '--ignore', 'data-file-path');
  expect(JSON.parse(stdout)).toEqual([
    { a: 0.5, b: '5', c: '007', d: 1000 },
    { a: 'N/A', b: null, c: null, d: null },
  ]);
});

it("understands mcollector's spellings, \\t, and commas inside keys", async () => {
  const folder = scratchFolder({ a: 'f(1,2) = 3\nx, y: 4\nz=5' });
  const flags = ['--keywords', 'f(1,2), x\\, y,z', '--ignore-keywords', 'z,data-file-path', '--separator', '\\t'];
  expect((await run(folder, ...flags)).stdout.replaceAll('"', '')).toBe('f(1,2)\tx, y\n3\t4\n');
});

it('overwrites a file only with -f, and never collects its own output', async () => {
  const folder = scratchFolder({ a: 't=1', 'table.csv': 'old=1' });
  const output = join(folder, 'table.csv');
  await expect(run(folder, '-o', output)).rejects.toThrow('add -f');
  await expect(run(output, '-f', '-o', output)).rejects.toThrow('both an input and the output');
  expect(readFileSync(output, 'utf8')).toBe('old=1');
  expect((await run(folder, '-f', '-o', output)).stdout).toBe('');
  expect(readFileSync(output, 'utf8')).toBe(`t,data-file-path\n1,${join(folder, 'a')}\n`);
});

it('names what is wrong with an option', async () => {
  const folder = scratchFolder({ a: 't=1' });
  await expect(run(folder, '--separator', '')).rejects.toThrow('--separator must not be empty');
  await expect(run(folder, '--keys', ' , ')).rejects.toThrow('names nothing');
  await expect(run(folder, '-f', '-o', folder)).rejects.toThrow('is a folder');
});
