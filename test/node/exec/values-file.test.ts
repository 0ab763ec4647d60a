import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { readValuesFile } from '../../../src/node/exec/values-file.js';

const folder = mkdtempSync(join(tmpdir(), 'sweepbench-values-'));
afterAll(() => rmSync(folder, { recursive: true }));

function valuesOf(bytes: Buffer): string[] {
  const path = join(folder, 'my values.txt');
  writeFileSync(path, bytes);
  return readValuesFile(` "${path}" `);
}

it.each([
  ['UTF-8 with blank lines', Buffer.from('007\n\n  \nkö ln \n')],
  ['a byte-order mark and CRLF', Buffer.from('\ufeff007\r\nkö ln\r\n')],
  ['carriage returns alone', Buffer.from('007\rkö ln')],
  ['UTF-16', Buffer.from('\ufeff007\r\nkö ln\r\n', 'utf16le')],
  ['Latin-1', Buffer.from('007\nkö ln\n', 'latin1')],
])('reads one value a line from %s', (_, bytes) => {
  expect(valuesOf(bytes)).toEqual(['007', 'kö ln']);
});

it('refuses a binary file', () => {
  expect(() => valuesOf(Buffer.from([1, 0, 0, 2, 3, 4]))).toThrow('not a text file');
});
