import { describe, expect, it } from 'vitest';
import type { CollectOptions } from '../../../src/node/collect/collect.js';
import { readEntries } from '../../../src/node/collect/entries/read-entries.js';
import { collected } from './collected.js';

const read = async (text: string, options?: CollectOptions) => (await collected({ log: text }, options)).lines;

describe('labels', () => {
  it.each([
    ['Requests/sec: 5\nTransfer/sec: 2MB', 'Requests/sec|Transfer/sec'],
    ['acc@1: 5\nacc@5: 2', 'acc@1|acc@5'],
    ['train loss: 5 val loss: 2', 'train loss|val loss'],
    ['read time: 5 ms write time: 2 ms', 'read time|write time'],
    ['time: 5\nwall time: 2', 'time|wall time'],
    ['layer 1 time: 5\nlayer 2 time: 2', 'layer 1 time|layer 2 time'],
    ['4K read: 5\n1M read: 2', '4K read|1M read'],
    ['C++ time: 5\nC# time: 2', 'C++ time|C# time'],
    ['read: IOPS=5\nwrite: IOPS=2', 'read IOPS|write IOPS'],
    ['12:30:45 INFO [train] loss=5\n12:30:46 INFO [val] loss=2', 'train loss|val loss'],
    ['Epoch 3/9: train loss: 5 - val loss: 2', 'train loss|val loss'],
    ['quick:\n  t: 5\nmerge:\n  t: 2', 'quick t|merge t'],
    ['[read]\nt=5\n[write]\nt=2', 'read t|write t'],
    ['t: 5 ms (mean)\nt: 2 ms (best of all)', 't (mean)|t (best of all)'],
    ['rtt min/max = 5/2 ms', 'min|max'],
    ['Thread 1: 5\nThread 2: 2', 'Thread 1|Thread 2'],
    ['Peak size (kbytes): 5\nCPU %: 2', 'Peak size (kbytes)|CPU %'],
    ['events per second: 5\nTime taken for tests: 2 s', 'events per second|Time taken for tests'],
    ['total time: 5\nNumber of threads: 2', 'time|threads'],
    ['avg: 5 min: 2', 'avg|min'],
  ])('of %j give two keys', async (log, header) => {
    expect(await collected({ log })).toEqual({ lines: [header, '5|2'], warnings: '' });
  });

  it.each([
    'epoch 1 n: 5\nepoch 2 n: 2',
    'Epoch 1: n=5\nEpoch 2: n=2',
    'Starting with n=5\nDone with n=2',
    'Apr 30 23:59:59 INFO: n=5\nMay  1 00:00:01 WARN: n=2',
    Array.from({ length: 100 }, (_, i) => `file${i}.txt n: ${101 - i}`).join('\n'),
  ])('that only vary give one key and its last value (%#)', async (log) => {
    const { lines, warnings } = await collected({ log });
    expect(lines).toEqual(['n', '2']);
    expect(warnings).toContain('"n" is assigned more than once');
  });

  it('count a heading that reads as an assignment', async () => {
    expect(await read('Train: mean loss: 5\nTest: mean loss: 2')).toEqual([
      'Train|Train mean loss|Test|Test mean loss',
      'mean|5|mean|2',
    ]);
  });

  it('name a column alike in a file that has only one of them', async () => {
    const files = { a: 'write time: 7', b: 'read time: 5\nwrite time: 6' };
    expect((await collected(files)).lines).toEqual(['write time|read time', '7|-', '6|5']);
  });

  it('that differ only between files share a column, with a warning', async () => {
    const { lines, warnings } = await collected({ a: 'read time: 5', b: 'write time: 6' });
    expect(lines).toEqual(['time', '5', '6']);
    expect(warnings).toContain('"time" holds "write time" here and "read time" elsewhere; -w');
  });

  it('can be chosen by any of their names', async () => {
    const log = 'read: IOPS=5\nwrite: IOPS=2\nevents per second: 3';
    expect(await read(log, { keys: ['read IOPS', 'second'] })).toEqual(['read IOPS|second', '5|3']);
    expect(await read(log, { ignore: ['IOPS'] })).toEqual(['events per second', '3']);
    const { lines, warnings } = await collected({ log }, { keys: ['IOPS'] });
    expect(lines).toEqual(['IOPS', '2']);
    expect(warnings).toContain('give --keys one of "read IOPS", "write IOPS"');
  });

  it('are not made of calls and indexes', async () => {
    expect(await read('f(10) = 55\na[3] = 1\nmain(): 3\nopen(path): failed\nn=1')).toEqual(['n', '1']);
  });
});

describe('dates', () => {
  it.each([
    '5 Apr 2031',
    '05 APR 2031',
    'April 5th, 2031 at 6:07 pm',
    'Sat, 05 Apr 2031 06:07:08 +0200',
    'Sat Apr  5 06:07:08 UTC 2031',
    'Apr 5 06:07:08',
    '05-Apr-2031 06:07:08',
    '2031 Apr 5',
    '5 Apr 31',
    'Apr 2031',
    '5. März 2031',
    '5 de abril de 2031',
  ])('such as %s stay whole', async (date) => {
    expect(await read(`started: ${date}, n=1`)).toEqual(['started|n', `${date}|1`]);
  });

  it.each(['5 may fail', '5 sets 2000', '5 Marks'])('are not found in %s', async (text) => {
    expect(await read(`n: ${text}`)).toEqual(['n', '5']);
  });
});

describe('printed objects', () => {
  it("give their keys, in Python's spelling too", async () => {
    const log = `INFO {'a': np.float64(0.5), 'b': tensor(2., device='cuda:0'), 'c': (1, 2),
      'd': {1: True, 2: None}, 'e': 'it\\'s', 'f': {3, 4}} t=3`;
    expect(await read(log)).toEqual(['a|b|c|d.1|d.2|e|f|t', "0.5|2.|[1,2]|true|-|it's|[3,4]|3"]);
  });

  it.each([[undefined], [['json']]])('give a column for a number inside a list (%j)', async (extractors) => {
    const log = '{"jobs": [{"read": {"iops": 304}}, {"read": {"iops": 5}}]}';
    expect(await read(log, { extractors })).toEqual(['jobs.0.read.iops|jobs.1.read.iops', '304|5']);
  });

  it('are told apart by what leads into them', async () => {
    expect(await read("train: {'loss': 1}\nval: {'loss': 2}")).toEqual(['train loss|val loss', '1|2']);
  });

  it('give a row each to the json extractor, wherever it stands in the chain', async () => {
    const log = "gpu = a\n{'loss': 2.5}\n{'loss': 1.5}";
    expect(await read(log, { extractors: ['auto', 'json'] })).toEqual(['gpu|loss', 'a|2.5', 'a|1.5']);
  });

  it('are found after one that is cut short', async () => {
    expect(await read('{"a": 1,\n{"b": 2}')).toEqual(['b', '2']);
  });
});

describe('the hint', () => {
  it.each([
    ['sorting took 5.5 ms in all', '5.5'],
    ['done in 1m30s', '1m30s'],
    ['   1234567      cycles', '1234567'],
    ["it's (a) $1 run   42", '42'],
    ['http_requests_total 1027', '1027'],
    ['sort(100): 3', '3'],
  ])('for %j is given once, with a pattern that reads it', async (line, value) => {
    const files = { a: `n=1\n${line}\n${line}`, b: `n=2\n${line}` };
    const { warnings } = await collected(files);
    const [, pattern] = /^[^\n]*look like figures[^\n]*--match '([^'\n]*)'$/.exec(warnings) ?? [];
    expect(await collected({ b: files.b }, { match: [pattern] })).toEqual({
      lines: ['value|n', `${value}|2`],
      warnings: '',
    });
  });

  it.each([
    'Mem:     23Gi    998Mi',
    ' TOTAL :   0.00      0.01',
    'parsing :   0.00 (  0%)   0.01 (100%)',
    'Tasks: 109 total,   2 running',
    'time:   [980.1 us 990.2 us 999.3 us]',
    'time: (980 ± 3) ms',
    'time: <1ms',
  ])('is given for %j, which is read only in part', async (log) => {
    expect((await collected({ log })).warnings).toMatch(/look like figures.*--match '/);
  });

  it.each(['shape = (3, 4)', 'a: 1   b: 2', 'n:    5'])('is not given for %j', async (log) => {
    expect((await collected({ log })).warnings).toBe('');
  });

  it('names the csv extractor for a table', async () => {
    expect((await collected({ a: 'n,t\n1,2.5\n' })).warnings).toContain('--extractor csv');
  });

  it('is not given for prose, nor once the named keys are found', async () => {
    expect((await collected({ a: 'n=1\n[12:30:45] run 3 of 4\nversion 2.3\n' })).warnings).toBe('');
    expect((await collected({ a: 'n=1\ntook 5 ms' }, { keys: ['n'] })).warnings).toBe('');
  });
});

it.each(['{"a":', '{"', '(a) ', 'a (b): ', 'x: 1m ', 'a b ', '1 ', 'a/b: 1/', "{'a': f(", 'x=1 (y)'])(
  'reads a megabyte of %j in one line without hanging',
  (piece) => {
    const { entries } = readEntries(`${piece.repeat(1e6 / piece.length)}\nlast = 1`);
    expect(entries.at(-1)).toMatchObject({ key: 'last', cell: { text: '1' } });
  },
  30_000,
);

describe('arithmetic', () => {
  it.each([
    ['8 wallclock secs ( 1.87 usr + 0.01 sys = 1.88 CPU)', '1.87|0.01|1.88'],
    ['data: 44.9 KiB / 1942.3 KiB = 0.023', '44.9|1942.3|0.023'],
    ['1.90 MiB => 131 KiB', '1.90|131'],
    ['total = 3 + 4 = 7', '3|4|7'],
    ['12 passed - 2 flaky = 10', '12|2|10'],
    ['5 MB/s = 40 Mbit/s', '5|40'],
    ['hits / total = 0.93', '0.93'],
    ['user+sys: 1.88', '1.88'],
  ])('such as %j gives no column, and a hint that reads each figure', async (log, figures) => {
    const { lines, warnings } = await collected({ a: `n=1\n${log}` });
    expect(lines).toEqual(['n', '1']);
    const [, pattern] = /look like figures.*--match '(.*)'/.exec(warnings) ?? [];
    expect((await collected({ a: log }, { match: [pattern] })).lines[1]).toBe(figures);
  });

  it.each([
    ['size: 1.90 MiB => 131 KiB', 'size', '1.90'],
    ['elapsed: 90 s = 1.5 min', 'elapsed', '90'],
    ['max = 3 min = 1', 'max|min', '3|1'],
    ['samples = 100 min = 1.2 ms', 'samples|min', '100|1.2'],
    ['n=5 ms=3', 'n|ms', '5|3'],
    ['a = 1 / b = 2', 'a|b', '1|2'],
    ['read: 5 MB / write: 3 MB', 'read|write', '5|3'],
    ['12:00:01,123 - 100 items = 5', 'items', '5'],
    ['INFO - loss = 0.5 - acc = 0.9', 'loss|acc', '0.5|0.9'],
    ['* time: 5', 'time', '5'],
  ])('is told from the assignments in %j', async (log, keys, values) => {
    expect(await read(log)).toEqual([keys, values]);
  });
});
