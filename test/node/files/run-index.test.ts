import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { readRunIndex } from '../../../src/node/files/run-index.js';

const line = (file: string, status = 'ok') =>
  `${JSON.stringify({ file, case: 'p', params: { n: 1 }, run: 0, status })}\n`;

function statuses(files: Record<string, string>): string[] {
  const folder = mkdtempSync(join(tmpdir(), 'run-index-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return [...readRunIndex(folder)].map(([file, { status }]) => `${file} ${status}`);
}

it('reads every shard and no other file', () => {
  const files = { 'sweepbench.runs.1.jsonl': line('a'), 'sweepbench.runs.2.jsonl': line('b'), 'x.jsonl': line('c') };
  expect(statuses(files)).toEqual(['a ok', 'b ok']);
});

it('lets a later line for the same file win', () => {
  expect(statuses({ 'sweepbench.runs.jsonl': line('a', 'error') + line('a') })).toEqual(['a ok']);
});

it('drops a torn last line', () => {
  expect(statuses({ 'sweepbench.runs.jsonl': line('a') + line('b').slice(0, 20) })).toEqual(['a ok']);
});

it('names a damaged line elsewhere', () => {
  expect(() => statuses({ 'sweepbench.runs.jsonl': `${line('a')}{"file\n${line('b')}` })).toThrow('jsonl, line 2');
});
