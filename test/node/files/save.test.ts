import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { load } from '../../../src/node/files/load.js';
import { renderResult } from '../../../src/node/files/render.js';
import { assertSavable, save } from '../../../src/node/files/save.js';
import { writeAtomic } from '../../../src/node/files/write-atomic.js';
import { UsageError } from '../../../src/node/usage-error.js';
import { samplePoint, sampleResult } from '../../result/sample.js';

const result = sampleResult([samplePoint('größe', 100)]);
let folder: string;
const at = (name: string) => join(folder, name);

async function expectRefusal(attempt: Promise<unknown>, message: string | RegExp): Promise<void> {
  await expect(attempt).rejects.toThrow(message);
  await expect(attempt).rejects.toBeInstanceOf(UsageError);
}

beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), 'sweepbench-'));
});
afterEach(() => fs.rmSync(folder, { recursive: true }));

describe('save', () => {
  it('creates parent folders, and load reads the result back', async () => {
    await save(result, at('a/b/result.json'));
    expect(await load(pathToFileURL(at('a/b/result.json')))).toEqual(result);
    expect(fs.readdirSync(at('a/b'))).toEqual(['result.json']);
  });

  it.each([
    ['r.CSV', /^benchmark,case/],
    ['r.md', /^## dedupe/],
    ['r.html', /^<!doctype html>/i],
    ['r.txt', /^node 22/],
  ])('picks the format of %s by its extension', async (name, start) => {
    await save(result, at(name));
    expect(fs.readFileSync(at(name), 'utf8')).toMatch(start);
  });

  it('lists the choices for an unknown extension or format', async () => {
    await expectRefusal(save(result, at('r.xlsx')), /\.xlsx names no format; use one of \.json, \.csv/);
    await expectRefusal(renderResult(result, 'toString'), /no format "toString"; use one of table, json/);
  });
});

describe('writeAtomic', () => {
  it('leaves the earlier file whole, and nothing else, when the disk fills midway', async () => {
    fs.writeFileSync(at('r.json'), 'earlier');
    function* fillingDisk() {
      yield 'x'.repeat(2 ** 21);
      throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
    }
    await expectRefusal(writeAtomic(at('r.json'), fillingDisk()), /cannot write .*r.json: the disk is full/);
    expect(fs.readFileSync(at('r.json'), 'utf8')).toBe('earlier');
    expect(fs.readdirSync(folder)).toEqual(['r.json']);
  });

  it("writes through a symbolic link and keeps the file's mode", async () => {
    fs.writeFileSync(at('real.txt'), 'old', { mode: 0o600 });
    fs.symlinkSync(at('real.txt'), at('link.txt'));
    await writeAtomic(at('link.txt'), 'new');
    expect(fs.readFileSync(at('real.txt'), 'utf8')).toBe('new');
    expect(fs.statSync(at('real.txt')).mode & 0o777).toBe(0o600);
  });

  it('lets one of several writers win whole', async () => {
    const texts = ['a', 'b', 'c'].map((letter) => letter.repeat(100_000));
    await Promise.all(texts.map((text) => writeAtomic(at('r.txt'), text)));
    expect(texts).toContain(fs.readFileSync(at('r.txt'), 'utf8'));
  });
});

describe('assertSavable', () => {
  it('accepts a path in folders yet to be made, and creates nothing', async () => {
    await assertSavable(at('a/b/r.json'));
    expect(fs.readdirSync(folder)).toEqual([]);
  });

  it('refuses a folder, a path through a file, an unknown extension and an empty path', async () => {
    fs.mkdirSync(at('folder.json'));
    fs.writeFileSync(at('file'), '');
    await expectRefusal(assertSavable(at('folder.json')), 'it is a folder');
    await expectRefusal(assertSavable(at('file/r.json')), 'part of the path is a file');
    await expectRefusal(assertSavable(at('result')), 'it has no extension');
    await expectRefusal(assertSavable(''), 'is empty');
  });
});

describe('load', () => {
  it('names the file and the cause', async () => {
    await save(result, at('r.csv'));
    await expectRefusal(load(at('gone.json')), /cannot read .*gone.json: there is no such file/);
    await expectRefusal(load(folder), 'it is a folder');
    await expectRefusal(load(at('r.csv')), /r.csv is not valid JSON at line 1, column 1.*Only a result saved as JSON/);
  });

  it('refuses a file over the size limit', async () => {
    fs.writeFileSync(at('huge.json'), '');
    fs.truncateSync(at('huge.json'), 5e9);
    await expectRefusal(load(at('huge.json')), /huge.json is too large.*4 GB/);
  });
});
