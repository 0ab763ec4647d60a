import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { compare } from '../../src/analysis/compare.js';
import { toBenchmarkingH } from '../../src/report/formats/benchmarking-h.js';
import { toGitHubAction } from '../../src/report/formats/github-action.js';
import { toGoogleBenchmark } from '../../src/report/formats/google-benchmark.js';
import { toHyperfine } from '../../src/report/formats/hyperfine.js';
import { toJSON } from '../../src/result/json.js';
import { assertReadableSize } from '../../src/result/limits.js';
import { parseResult } from '../../src/result/parse.js';
import { samplePoint, sampleResult, sampleWall } from './sample.js';

const result = sampleResult([samplePoint('größe 日本', 100), samplePoint('b', 200)]);
const text = toJSON(result, { indent: 2 });
const withPoint = (changes: object) =>
  JSON.stringify({ ...result, points: [result.points[0], { ...result.points[1], ...changes }] });

describe('parseResult', () => {
  it('opens the version 1 fixture, and always must', () => {
    const bytes = readFileSync(new URL('fixtures/version-1.json', import.meta.url));
    expect(parseResult(bytes)).toEqual(JSON.parse(bytes.toString()));
    expect(parseResult(bytes).points.map((point) => point.wall?.estimate)).toEqual([512, 4000, ...Array(3)]);
  });

  it.each([
    ['text', text],
    ['text with a byte-order mark', `\uFEFF${text}`],
    ['CRLF and tabs', toJSON(result, { indent: '\t' }).replaceAll('\n', '\r\n')],
    ['another key order', JSON.stringify(Object.fromEntries(Object.entries(result).reverse()))],
    ['UTF-8 with a byte-order mark', Buffer.from(`\uFEFF${text}`)],
    ["PowerShell's UTF-16", Buffer.from(`\uFEFF${text}\r\n`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(text, 'utf16le').swap16()],
    ['an ArrayBuffer', new TextEncoder().encode(text).buffer],
  ])('reads %s', (_name, input) => {
    expect(parseResult(input)).toEqual(result);
  });

  it('reads a file saved as Latin-1, but refuses one stray byte in UTF-8', () => {
    expect(parseResult(Buffer.from(text.replace(' 日本', ''), 'latin1')).points[0].case).toBe('größe');
    const mixed = Buffer.from(text);
    mixed[text.indexOf('Example')] = 0xc9;
    expect(() => parseResult(mixed)).toThrow('mixes encodings at line 11, column 15');
  });

  it('keeps unknown fields', () => {
    const extended = { ...JSON.parse(withPoint({ tag: 'x' })), commit: { id: 'abc' } };
    expect(parseResult(JSON.stringify(extended))).toEqual(extended);
  });

  it('treats __proto__ as a name like any other', () => {
    const input = text.replace('{', '{"__proto__":{"polluted":1},').replace('"n"', '"__proto__"');
    const parsed = parseResult(input);
    expect('polluted' in parsed).toBe(false);
    expect(Object.entries(parsed.points[0].params)).toEqual([['__proto__', 10]]);
  });

  it('fills what an outside program leaves out of an environment with null', () => {
    const parsed = parseResult(JSON.stringify({ ...result, environments: [{ runtime: 'rust', cores: 'many' }] }));
    const unknown = { version: null, os: null, cpu: null, cores: null, clockResolutionNs: null, seed: null };
    expect(parsed.environments).toEqual([{ runtime: 'rust', ...unknown, missing: {} }]);
  });

  it('accepts a successful point with no time, and null for an optional field', () => {
    const point = parseResult(withPoint({ wall: null, error: null })).points[1];
    expect(point).toStrictEqual({ ...result.points[1], wall: null });
  });

  it.each([
    ['{\r\n  "a": 1,\r\n}', 'line 3, column 1: expected a key in double quotes, but found "}"'],
    ['{\n  "a": NaN\n}', 'line 2, column 8: expected a value, but found "NaN"'],
    ['{"a": 1 "b": 2}', 'line 1, column 9: expected a comma or }'],
    ['{"a": [1, 2', 'line 1, column 12: the text ends too soon'],
    ['{"a": "C:\\dir"}', 'line 1, column 10: a string holds a wrong escape'],
    ['{}\n{}', 'line 2, column 1: expected nothing more'],
  ])('gives source, line and column for %j', (input, message) => {
    expect(() => parseResult(input, 'old.json')).toThrow(`old.json is not valid JSON at ${message}`);
  });

  it.each([
    [{ wall: { ...sampleWall(1), estimate: '5' } }, 'points[1].wall.estimate must be a finite number'],
    [{ wall: { ...sampleWall(1), samples: [1, null] } }, 'points[1].wall.samples[1] must be a finite number'],
    [{ wall: { ...sampleWall(1), interval: [2, 1] } }, 'points[1].wall.interval must be a pair [low, high] or null'],
    [{ params: { 'a b': {} } }, 'points[1].params["a b"] must be a string'],
    [{ environment: 1 }, 'points[1].environment must be an index into environments, which has 1, but is 1'],
    [{ status: 'fine' }, 'points[1].status must be "ok", "error" or "timeout", but is the text "fine"'],
    [{ case: undefined }, 'points[1].case must be a string, but is missing'],
  ])('gives the path of a wrong field (%#)', (changes, message) => {
    expect(() => parseResult(withPoint(changes), 'old.json')).toThrow(`old.json: ${message}`);
  });

  it('refuses a shard number beyond the count', () => {
    const sweep = { id: 'a', shards: { count: 2, finished: [3] } };
    expect(() => parseResult(toJSON({ ...result, sweep }))).toThrow('sweep.shards.finished[0] must be a shard number');
  });

  it('says to upgrade for a newer version, whatever its shape', () => {
    expect(() => parseResult('{"format":"sweepbench","version":2}')).toThrow(/version 2.*upgrade sweepbench/);
  });

  it.each([
    [toHyperfine(result), 'hyperfine'],
    [toGoogleBenchmark(result), 'Google Benchmark'],
    [toGitHubAction(result), 'github-action-benchmark'],
    [toBenchmarkingH(result), 'benchmarking.h'],
    ['{"name":"app"}', 'but is missing'],
    ['null', 'it holds null'],
  ])('names other JSON as not ours (%#)', (input, clue) => {
    expect(() => parseResult(input, 'x.json')).toThrow(new RegExp(`^x.json is not a sweepbench result: .*${clue}`));
  });

  it('names a saved comparison as one', () => {
    expect(() => parseResult(JSON.stringify(compare(result, result)), 'x.json')).toThrow('x.json is a comparison');
  });

  it('names empty, compressed and already parsed input', () => {
    expect(() => parseResult(' \n')).toThrow('is empty');
    expect(() => parseResult(gzipSync(text))).toThrow('unpack it first');
    expect(() => parseResult(result as never)).toThrow('the argument is an object');
  });

  it('refuses nesting and sizes past the limits, but not brackets in strings', () => {
    expect(() => parseResult('['.repeat(1e6))).toThrow('column 257: values are nested deeper than the limit of 256');
    expect(() => assertReadableSize(4e9 + 1, 'big.json')).toThrow(/big.json is too large.*4 GB/);
    const name = `"\\${'['.repeat(999)}`;
    expect(parseResult(withPoint({ case: name })).points[1].case).toBe(name);
  });
});
