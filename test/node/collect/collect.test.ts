import { describe, expect, it } from 'vitest';
import { collected } from './collected.js';

describe('the table', () => {
  it('has files in natural order and keys in order of first appearance', async () => {
    const files = { 'out_10.txt': '7=x __proto__=y', 'out_2.txt': 'b=1 a=2', 'out_3.txt': '' };
    expect(await collected(files)).toEqual({
      lines: ['b|a|7|__proto__', '1|2|-|-', '-|-|-|-', '-|-|x|y'],
      warnings: '',
    });
  });

  it('keeps the last of two assignments, and warns once for all the files', async () => {
    const { lines, warnings } = await collected({ a: 't=1\nt=2', b: 't=3 t=4', c: 't=5 t=6' });
    expect(lines).toEqual(['t', '2', '4', '6']);
    expect(warnings).toMatch(/^[^\n]* and 2 more files: "t" is assigned more than once[^\n]*$/);
  });

  it.each(['3,14', '1,234,567', '1.234.567', "1'234", '1 234', '1\u202f234,5'])(
    'keeps %s and warns',
    async (number) => {
      const { lines, warnings } = await collected({ a: `n = ${number} ms` });
      expect(lines).toEqual(['n', number]);
      expect(warnings).toContain('"n" has a decimal comma or a thousands separator');
    },
  );

  it('holds the named keys alone, in their order, and says which one no file has', async () => {
    const { lines, warnings } = await collected({ a: 'x=1 x=2 y=3\npeak (kB): 4' }, { keys: ['peak (kB)', 'z', 'y'] });
    expect(lines).toEqual(['peak (kB)|z|y', '4|-|3']);
    expect(warnings).toBe('--keys: no file has a value for "z"');
  });

  it('leaves out ignored keys and their warnings', async () => {
    const files = { a: 'INFO: one\nINFO: two\nt=1' };
    expect(await collected(files, { ignore: ['INFO'] })).toEqual({ lines: ['t', '1'], warnings: '' });
  });

  it('sorts numbers by value, then text, then missing values', async () => {
    const files = { a: 'y=1', b: 'x=w', c: 'x=10 y=2', d: 'x=1e1 y=1', e: 'x=-9' };
    expect((await collected(files, { sort: true, keys: ['x', 'y'] })).lines).toEqual([
      'x|y',
      '-9|-',
      '1e1|1',
      '10|2',
      'w|-',
      '-|1',
    ]);
  });

  it("keeps a key that has the path column's name", async () => {
    expect((await collected({ a: 'data-file-path=x' })).lines).toEqual(['data-file-path.output', 'x']);
  });
});

describe('the files', () => {
  const nested = { 'a/out': 'x=1', 'a/b/out': 'x=2', 'a/.hidden': 'x=3', 'a/err_1': 'x=4' };

  it('come from subfolders only when asked, and never from hidden names', async () => {
    expect((await collected(nested, {}, ['a'])).lines).toEqual(['x', '4', '1']);
    expect((await collected(nested, { recursive: true })).lines).toEqual(['x', '2', '4', '1']);
    await expect(collected(nested)).rejects.toThrow('add -r');
  });

  it('are read once however often they are named', async () => {
    expect((await collected({ a: 'x=1' }, {}, ['a', '.', 'a'])).lines).toEqual(['x', '1']);
  });

  it('must exist', async () => {
    await expect(collected({}, {}, ['gone'])).rejects.toThrow(/cannot read .*gone: .*no such file/);
  });

  const text = 'größe = 5µs\nname = café\n';
  it.each([
    ['a byte-order mark', `\ufeff${text}`],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['colours and progress', `done: 1%\rdone: 99%\r\x1b[32m${text}\x1b[0m`],
    ['decomposed accents', text.normalize('NFD')],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(text, 'utf16le').swap16()],
    ['Latin-1', Buffer.from(text, 'latin1')],
    ['UTF-8 and Latin-1 lines', Buffer.concat([Buffer.from('größe = 5\n'), Buffer.from('name = café', 'latin1')])],
  ])('give the clean result with %s', async (_, content) => {
    expect(await collected({ a: content })).toEqual({ lines: ['größe|name', '5|café'], warnings: '' });
  });

  it('in another code page get a warning, and are read once it is named', async () => {
    const files = { a: Buffer.from('x = \xf2\xe5\xf1\xf2', 'latin1'), b: 'x = é' };
    expect((await collected(files)).warnings).toContain('name its --encoding');
    expect(await collected(files, { encoding: 'windows-1251' })).toEqual({ lines: ['x', 'тест', 'é'], warnings: '' });
    await expect(collected(files, { encoding: 'morse' })).rejects.toThrow('unknown encoding "morse"');
  });

  it('stay UTF-8 in spite of a stray byte', async () => {
    const { lines, warnings } = await collected({ a: Buffer.concat([Buffer.from('größe = 5 '), Buffer.of(0xc3)]) });
    expect(lines).toEqual(['größe', '5']);
    expect(warnings).toContain('not valid UTF-8');
  });

  it('keep the euro sign and curly quotes of Windows-1252', async () => {
    expect((await collected({ a: Buffer.from('x = \x935 \x80\x94', 'latin1') })).lines).toEqual(['x', '5 €']);
  });

  it.each([
    ['zero bytes', Buffer.from('\x7fELF\0\0\0\0x=2')],
    ['small 16-bit numbers', new Uint8Array(Uint16Array.from({ length: 40 }, (_, i) => i + 1).buffer)],
  ])('are skipped with a warning when they hold %s', async (_, content) => {
    const { lines, warnings } = await collected({ a: 'x=1', b: content });
    expect(lines).toEqual(['x', '1']);
    expect(warnings).toMatch(/b: skipped: a binary file$/);
  });
});

describe('a folder made by exec', () => {
  const run = (i: number, seed: number, more = {}) =>
    `${JSON.stringify({ file: `out_${i}.txt`, case: 'p', params: { seed }, run: 0, status: 'ok', ...more })}\n`;
  const sweep = {
    'sweepbench.runs.jsonl': run(0, 1) + run(1, 2),
    'sweepbench.slurm/log': 'job=1',
    'out_0.txt': 'seed=1.0 t=5',
    'out_1.txt': 't=6',
    'err_1.txt': 'rss=7',
  };
  const joined = { lines: ['seed|t', '1|5', '2|6'], warnings: '' };

  it('gives its parameters, and neither bookkeeping nor standard error', async () => {
    expect(await collected(sweep, { recursive: true })).toEqual(joined);
  });

  it('gives them to files named one by one, standard error too', async () => {
    expect(await collected(sweep, {}, ['out_1.txt', 'out_0.txt', 'sweepbench.runs.jsonl'])).toEqual(joined);
    expect((await collected(sweep, {}, ['err_1.txt'])).lines).toEqual(['seed|rss', '2|7']);
  });

  it('keeps both a parameter and a key that disagree', async () => {
    const { lines, warnings } = await collected({ ...sweep, 'out_1.txt': 'seed=9' });
    expect(lines).toEqual(['seed|seed.output|t', '1|1.0|5', '2|9|-']);
    expect(warnings).toContain('out_1.txt: "seed" has two values; the second is in "seed.output"');
  });

  it('warns about failed and unfinished runs, and keeps their rows', async () => {
    const { lines, warnings } = await collected({ ...sweep, 'sweepbench.runs.jsonl': run(0, 1, { status: 'error' }) });
    expect(lines).toEqual(['seed|t', '1|5', '-|6']);
    expect(warnings).toMatch(/out_0.txt: the run failed.*\n.*out_1.txt: the run has not finished/);
  });

  it('tells several patterns apart', async () => {
    const files = { ...sweep, 'sweepbench.runs.jsonl': run(0, 1) + run(1, 1, { case: 'q' }) };
    expect((await collected(files)).lines).toEqual(['case|seed|t', 'p|1|5', 'q|1|6']);
  });
});
