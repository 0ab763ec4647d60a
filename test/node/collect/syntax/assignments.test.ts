import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cleanLine } from '../../../../src/node/collect/logs/clean-line.js';
import { findAssignments, type KeyRules } from '../../../../src/node/collect/syntax/assignments.js';
import { isPlainNumber } from '../../../../src/node/collect/values/numbers.js';

const read = (line: string, rules?: KeyRules) =>
  Object.fromEntries(findAssignments(line, rules).map(({ key, value }) => [key, value]));

describe('findAssignments', () => {
  it.each(['=', ':', '->', '--->', '=>', '==>', '→', '：'])('takes %s as a link, with or without blanks', (link) => {
    expect(read(`heap-size${link}12`)).toEqual({ 'heap-size': '12' });
    expect(read(` * heap-size \t${link}\u00a0 -12`)).toEqual({ 'heap-size': '-12' });
  });

  it.each([
    ['1.5e3MB/s', '1.5e3'],
    ['+007.50 seconds', '+007.50'],
    ['.5s', '.5'],
    ['−3°C', '-3'],
    ['12µs,', '12'],
    ['99%', '99'],
    ['9.8m/s^2', '9.8'],
    ['40/s', '40'],
    ['42.', '42'],
    ['3,14ms', '3,14'],
    ['1.234,5 kB', '1.234,5'],
    ['1 234 567 bytes', '1 234 567'],
    ['"two words, x=1"', 'two words, x=1'],
    ["'single'", 'single'],
    ['“curly quotes”', 'curly quotes'],
    ['""', ''],
    ['"say \\"hi\\""', 'say "hi"'],
    ['"C:\\my files\\"', 'C:\\my files\\'],
  ])('reads %s as %s', (written, value) => {
    expect(read(`x = ${written}`)).toEqual({ x: value });
  });

  it.each([
    '2031-04-05',
    '2031-04-05T06:07:08Z',
    '2031-04-05 06:07:08',
    '05/04/2031',
    '12:30:45.5',
    'node-7.cluster.example',
    '1.2.3',
    '1.2.3rc',
    '2.0-beta',
    '10.0.0.1:8080',
    '/var/data/in.bin',
    '../up',
    '.',
    'C:\\data\\in.bin',
    '7.txt',
    'https://example.org/a?b=1&c=2',
    'std::vector',
    '0xFF',
    '3fa9c21',
    '1920x1080',
    '1m30s',
    '(3, 4)',
    '-inf',
    'C++',
  ])('keeps %s whole', (value) => {
    expect(read(`x = ${value} y: ${value}`)).toEqual({ x: value, y: value });
  });

  it.each([
    'a=1 b=x',
    'a=1,b=x',
    'a=1ms;b=x.',
    'a: 1 | b: x',
    '[12:30:45] (a=1) {b=x}',
    'Results: a = 1, b = x',
    'Results: (a=1, b=x)',
    'INFO:root:a=1 b=x',
    'empty= a=1 b=x',
    'prog --a=1 --b=x',
    'waiting...a=1 b=x',
  ])('finds both assignments in %s', (line) => {
    expect(read(line)).toEqual({ a: '1', b: 'x' });
  });

  it.each([
    'a::b',
    'see https://example.org:8080/?q=1',
    'Heading:',
    'Heading: -----',
    '==== Heading ====',
    'a == b, c != d, e <= f',
    '12:30:45: started',
    '2031-04-05T06:07:08Z started',
    'opened C:\\data\\in.bin',
  ])('finds nothing in %s', (line) => {
    expect(read(line)).toEqual({});
  });

  it('reads keys in any script, and dotted ones whole', () => {
    expect(read('größe=1 время=2 時間=3 समय=4 𠮷=5 l1.hits=6 p99:7')).toEqual({
      größe: '1',
      время: '2',
      時間: '3',
      समय: '4',
      𠮷: '5',
      'l1.hits': '6',
      p99: '7',
    });
  });

  it('takes all before the link as a weird key', () => {
    const weird = (line: string) => read(line, { weirdKeywords: true });
    expect(weird('\tElapsed (wall clock) time (h:mm:ss or m:ss): 0:01.25')).toEqual({
      'Elapsed (wall clock) time (h:mm:ss or m:ss)': '0:01.25',
    });
    expect(weird('std::sort, warm (unit: ms): 5')).toEqual({ 'std::sort, warm (unit: ms)': '5' });
    expect(weird('read time: 5 ms, write time: 6 ms')).toEqual({ 'read time': '5', 'write time': '6' });
  });

  it('recognises named keys as written, and not inside longer ones', () => {
    const keys = ['time', 'wall time', 'size [kB]'];
    expect(read('the wall time: 1 size [kB] = 2 run-time=3 --time=4', { keys })).toEqual({
      'wall time': '1',
      'size [kB]': '2',
      'run-time': '3',
      time: '4',
    });
  });

  it('gives spans that go forward and hold their keys, whatever the line', () => {
    const lines = fc.string({ unit: fc.constantFrom(...'ab1 =:->"\'(),.\\/é'), maxLength: 40 });
    fc.assert(
      fc.property(lines, fc.boolean(), (line, weirdKeywords) => {
        let previousEnd = 0;
        for (const { key, start, end } of findAssignments(line, { weirdKeywords })) {
          expect(start).toBeGreaterThanOrEqual(previousEnd);
          expect(key !== '' && line.slice(start, end).startsWith(key)).toBe(true);
          previousEnd = end;
        }
      }),
      { numRuns: 2000 },
    );
  });
});

describe('isPlainNumber', () => {
  it('accepts finite decimal numbers alone', () => {
    const plain = ['0', '-1.5', '+.5', '007', '1e-3'];
    expect([...plain, '', '1,5', '0x10', '1e999', 'NaN', '1.2.3', '5ms'].filter(isPlainNumber)).toEqual(plain);
  });
});

describe('cleanLine', () => {
  it.each([
    ['colour codes', '\x1b[1;32mt\x1b(B\x1b[m = \x1b[38:5:1m5\x1b[0m'],
    ['a window title', '\x1b]0;job: one\x07t = 5'],
    ['the carriage return of CRLF', 't = 5\r'],
    ['earlier states of a progress line', 'done: 10%\rdone: 90%\r\x1b[Kt = 5\r\r'],
    ['states redrawn by moving the cursor', 'done: 10%\x1b[2K\x1b[1Gt = 5'],
    ['what backspaces erased', 't = 10\b\b5'],
    ['a byte-order mark', '\ufefft = 5'],
  ])('removes %s', (_, line) => {
    expect(cleanLine(line)).toBe('t = 5');
  });
});
