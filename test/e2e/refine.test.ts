import { rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { createProject, until } from './project.js';

/** The cases swap places at n = 437, by more than any noise. While `stall` is there, n = 562 never ends. */
const BENCH = `import { appendFileSync, existsSync } from 'node:fs';
  const sleep = (ms) => { Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms); };
  export default {
    params: { kind: ['x'], n: [100, 1000] },
    runs: 12, memory: false, where: ({ n }) => n !== 421,
    setup({ n }) {
      if (n === 562 && existsSync('stall')) for (console.log('stalled'); ; );
      appendFileSync('sizes', n + ' ');
      return n;
    },
    cases: { early: (n) => sleep(n < 437 ? 1 : 60), late: (n) => sleep(n < 437 ? 60 : 1) },
  };`;

describe('--refine', () => {
  it('adds whole sizes in order, honours where, and resumes after a kill', async () => {
    const project = createProject({ 'a.bench.js': BENCH, stall: '' });
    const killed = project.start('run --refine --save out.json');
    await until(() => killed.stderr.includes('stalled'));
    killed.signal('SIGKILL');
    await killed.ended;
    expect(await project.refusal('run --save out.json --resume')).toContain('--refine');

    rmSync(project.path('stall'));
    project.write('sizes', '');
    const { status, stdout, stderr } = await project.run('run --refine --save out.json --resume');
    expect(status).toBe(0);
    // After these, only the points at a cliff are measured again.
    expect(project.read('sizes')).toMatch(/^100 100 562 562 /);
    expect(stderr.match(/Refining.*/g)).toEqual([expect.stringContaining('n=562')]);
    const { complete, points } = project.json('out.json');
    expect(complete).toBe(true);
    expect(points.filter((point) => point.case === 'early').map(({ params }) => params.n)).toEqual([
      100, 316, 562, 1000,
    ]);
    expect(points[2].refined).toEqual({ parameter: 'n', after: 1, drift: expect.any(Number) });
    expect(new Set(points.map(({ index }) => index)).size).toBe(8);
    expect(stdout).toContain('early is faster up to n = 316, and late from n = 562');
    expect((await project.run('report out.json')).status).toBe(0);
  });

  it('is refused for a shard', async () => {
    const project = createProject({ 'a.bench.js': BENCH });
    expect(await project.refusal('run --refine --shard 1/2')).toContain('whole sweep');
  });
});
