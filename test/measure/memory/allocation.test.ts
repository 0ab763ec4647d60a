import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { describeInVersions } from '../../e2e/versions.js';

const TITLE = 'allocated';

function itHoldsIn(command) {
  it('holds for arrays of every size, async functions, rare allocations and pooled buffers', async () => {
    const { stdout } = await promisify(execFile)(command, ['test/measure/memory/allocation-script.js']);
    const { arrays, fixedArrays, awaited, rare, pooled, deflated, deflatedBytes } = JSON.parse(stdout);
    const error = (bytes, truth) => Math.abs(bytes / truth - 1);
    for (const [kB, bytes] of [...Object.entries(arrays), ...Object.entries(fixedArrays)]) {
      expect(error(bytes, 1000 * kB + 48), `${kB} kB read as ${bytes}`).toBeLessThan(0.03);
    }
    // The array and its promise; until the function is optimised, also the 144 bytes that hold its frame.
    expect(Math.min(error(awaited, 4048 + 48), error(awaited, 4048 + 48 + 144))).toBeLessThan(0.03);
    expect(error(rare, 4048 / 8)).toBeLessThan(0.05);
    // Its part of the pool, and the object that points there.
    expect(error(pooled, 2048 + 120)).toBeLessThan(0.05);
    expect(deflated).toBeGreaterThan(Math.max(deflatedBytes, 16_384));
  });
}

describe(`${TITLE} in this Node`, () => itHoldsIn(process.execPath));
describeInVersions(['node-24', 'node-26'], TITLE, ({ path }) => itHoldsIn(path));
