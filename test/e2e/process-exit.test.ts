import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { INSTALLED } from './installed.js';

it('a script whose function never settles gets its row, and then ends by itself', async () => {
  const script = `import { benchmark } from 'sweepbench';
    const { points } = await benchmark({ fn: () => new Promise(() => {}), timeoutMs: 50 });
    console.log(points[0].status);`;
  const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script], {
    cwd: INSTALLED,
  });
  expect(stdout).toBe('timeout\n');
});
