import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { toJSON } from '../../src/result/json.js';
import { jsonLines } from '../../src/result/json-lines.js';
import { samplePoint, sampleResult } from './sample.js';

const result = sampleResult([samplePoint('a', 1), samplePoint('b', 2)]);

it('writes one line unless asked to indent', () => {
  expect(toJSON(result)).not.toContain('\n');
  expect(toJSON(result, { indent: 4 })).toContain('\n    "version": 1');
});

it('points to save() when the text is longer than a string may be', () => {
  const tooLong = { ...result.points[0], toJSON: () => 'x'.repeat(2 ** 32) };
  expect(() => toJSON(sampleResult([tooLong]))).toThrow(/do not fit in one string.*save\(\)/);
});

it.each([result, sampleResult([], { sweep: undefined })])('writes a line for each point (%#)', (one) => {
  const lines = [...jsonLines(one)];
  expect(JSON.parse(lines.join(''))).toEqual(one);
  expect(lines.filter((line) => line.includes('"case"'))).toHaveLength(one.points.length);
});

it('brings neither the reader nor the reports into an application that only writes JSON', async () => {
  const resolveDir = fileURLToPath(new URL('../../dist', import.meta.url));
  const stdin = { contents: "export { toJSON } from './index.js';", resolveDir };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: 'esm', write: false });
  expect(outputFiles[0].text.length).toBeLessThan(1000);
});
