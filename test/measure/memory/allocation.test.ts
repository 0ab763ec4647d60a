import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { describeInVersions } from '../../e2e/versions.js';

const TITLE = 'allocated';

const SCRIPT = 'test/measure/memory/allocation-script.js';

const error = (bytes, truth) => Math.abs(bytes / truth - 1);

function expectArrays({ arrays, fixedArrays, many }) {
  expect(error(many, 500 * 1048), `500 arrays read as ${many}`).toBeLessThan(0.015);
  for (const [kB, bytes] of [...Object.entries(arrays), ...Object.entries(fixedArrays)]) {
    expect(error(bytes, 1000 * kB + 48), `${kB} kB read as ${bytes}`).toBeLessThan(0.03);
  }
}

function itHoldsIn(command) {
  it('holds for arrays of every size, async functions, rare allocations and pooled buffers', async () => {
    const { stdout } = await promisify(execFile)(command, [SCRIPT]);
    const { awaited, rare, pooled, deflated, deflatedBytes, ...arrays } = JSON.parse(stdout);
    expectArrays(arrays);
    // The array and its promise; until the function is optimised, also the 144 bytes that hold its frame.
    expect(Math.min(error(awaited, 4048 + 48), error(awaited, 4048 + 48 + 144))).toBeLessThan(0.03);
    expect(error(rare, 4048 / 8)).toBeLessThan(0.05);
    // Its part of the pool, and the object that points there.
    expect(error(pooled, 2048 + 120)).toBeLessThan(0.05);
    expect(deflated).toBeGreaterThan(Math.max(deflatedBytes, 16_384));
  });
}

describe(`${TITLE} in this Node`, () => itHoldsIn(process.execPath));
describe(`${TITLE} in Deno`, () => {
  it('holds for arrays that leave much of a page unused', async () => {
    const { stdout } = await promisify(execFile)('node_modules/.bin/deno', ['run', '-A', SCRIPT]);
    expectArrays(JSON.parse(stdout));
  });
});
describeInVersions(['node-24', 'node-26'], TITLE, ({ path }) => itHoldsIn(path));
