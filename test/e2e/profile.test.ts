import { readdirSync } from 'node:fs';
import { transformSync } from 'esbuild';
import { expect, it } from 'vitest';
import { createProject, describeInEach, until } from './project.js';
import { describeInVersions, OLD_DENO } from './versions.js';

const loop = (name, type = '') =>
  `function ${name}(n${type}) { let x = n; for (let i = 0; i < n; i++) x = (Math.imul(x, 69069) + 1) | 0; return x; }`;

/** The types take up lines that no translation has. */
const LIBRARY = `interface Unused {
  a: number;
}

export ${loop('most', ': number')}
type Other = Unused;

export ${loop('least', ': number')}
export const litter = (n: number) => Array.from({ length: n }, (_, i) => [i, { i }]);`;

const SPLIT = {
  'lib.ts': LIBRARY,
  'a.bench.ts': `import { most, least } from './lib.ts';\nexport default { fn: () => most(80000) + least(20000) };`,
};

const QUICK = '--runs 20 --max-time 600 --profile out';

const named = ({ profile }, name) => profile.functions.find((fn) => fn.name === name);
const namesOf = ({ profile }) => profile.functions.map(({ name }) => name);

function expectSplit(point) {
  expect(point.profile.functions.slice(0, 2)).toMatchObject([
    { name: 'most', file: 'lib.ts', line: 5 },
    { name: 'least', file: 'lib.ts', line: 8 },
  ]);
  expect(named(point, 'most').selfNs / point.wall.estimate).toBeGreaterThan(0.6);
}

describeInEach(['node', 'deno', 'chromium'], '--profile', (runtime) => {
  it('shares a call among the functions of the sources, and leaves out hooks and our frames', async () => {
    const project = createProject({
      'lib.ts': LIBRARY,
      'namesake.ts': 'const split = () => 1; globalThis.split = split;',
      'a.bench.ts': `import { most, least, litter } from './lib.ts';
        import './namesake.ts';
        ${loop('hook')}
        const split = () => most(80000) + least(20000);
        export default { agree: false, setup: () => hook(5e6), teardown: () => hook(5e6), cases: {
          sync: { setupEach: () => hook(100000), fn: split },
          awaited: { setupEach: async () => { await null; return hook(100000); }, fn: async () => { await null; return split(); } },
          litter: () => litter(20000).length,
        } };`,
    });
    const { points, status } = await project.measure(`${QUICK} --runtime ${runtime}`);
    const [sync, awaited, litter] = points;
    expect(status).toBe(0);
    expect(points.flatMap(({ warnings }) => warnings.filter(({ code }) => code === 'unprofiled'))).toEqual([]);
    expectSplit(sync);
    expect(namesOf(sync).filter((name) => !/^\(|most|least|split/.test(name))).toEqual([]);
    expect(named(sync, 'split').totalNs).toBeGreaterThan(named(sync, 'most').totalNs);
    expect(sync.profile.functions.reduce((sum, fn) => sum + fn.selfNs, 0) / sync.wall.estimate).toBeCloseTo(1, 2);
    expect(awaited.profile.functions[0].name).toBe('most');
    expect((named(awaited, 'hook')?.selfNs ?? 0) / awaited.wall.estimate).toBeLessThan(0.1);
    expect(named(litter, '(garbage collector)')).toMatchObject({ file: null, line: null });
    expect(litter.profile.allocations[0].bytes).toBeGreaterThan(200_000);
    expect(litter.profile.allocations[0].file).toMatch(/^(lib|a\.bench)\.ts$/);

    const { nodes, samples, timeDeltas } = project.json(sync.profile.path);
    expect(readdirSync(project.path('out'))).toHaveLength(3);
    expect([samples.length, timeDeltas.length]).toEqual([sync.profile.samples, sync.profile.samples]);
    expect(nodes.find(({ callFrame }) => callFrame.functionName === 'most').callFrame).toMatchObject({
      url: expect.stringMatching(/^file:.*my%20project\/lib\.ts$/),
      lineNumber: 4,
    });
    await project.expectNothingLeft();
  });
});

describeInVersions(['node-24', 'node-26', OLD_DENO], '--profile', ({ runtime, options }) => {
  it('sees functions that the compiler would inline', async () => {
    const { points } = await createProject(SPLIT).measure(`${QUICK} --warmup 3000 --runtime ${runtime}`, options);
    expectSplit(points[0]);
  });
});

describeInEach(['bun'], '--profile', (runtime) => {
  it('says why there is none, and keeps the times', async () => {
    const { points, environments, status } = await createProject(SPLIT).measure(`${QUICK} --runtime ${runtime}`);
    expect([status, points[0]]).toMatchObject([0, { status: 'ok', profile: null, calls: 20 }]);
    expect(environments[0].missing.profile).toContain('its profiler');
  });
});

it("follows a built file's own source map, to its names too", async () => {
  const { code, map } = transformSync(
    `${LIBRARY.replace(/export /g, '')}\nexport const run = () => most(80000) + least(20000);`,
    {
      loader: 'ts',
      format: 'esm',
      minify: true,
      sourcemap: true,
      sourcefile: '../lib.ts',
    },
  );
  const project = createProject({
    'lib.ts': LIBRARY,
    'built/lib.mjs': `${code}//# sourceMappingURL=lib.map\r\n`,
    'built/lib.map': `\ufeff${map}`,
    'a.bench.mjs': `import { run } from './built/lib.mjs'; export default { fn: run };`,
  });
  expectSplit((await project.measure(QUICK)).points[0]);
});

it('finds the lines of TypeScript that is required', async () => {
  const project = createProject({
    'lib.ts': LIBRARY,
    'a.bench.cjs': `const { most, least } = require('./lib.ts'); module.exports = { fn: () => most(80000) + least(20000) };`,
  });
  expectSplit((await project.measure(QUICK)).points[0]);
});

it('loses one profile to a failure in the pass, and no time', async () => {
  const project = createProject({
    'a.bench.mjs': `${loop('work')}
      const after = (count, fail) => () => (count-- > 0 ? work(10000) : fail());
      export default { timeoutMs: 1000, agree: false, cases: {
        broken() { throw new Error('at once'); },
        throws: after(100, () => { throw new Error('worn out'); }),
        exits: after(100, () => process.exit(7)),
        fine: () => work(10000),
      } };`,
  });
  const { points } = await project.measure(QUICK);
  expect(points.map(({ status, profile }) => [status, profile && 'profile'])).toEqual([
    ['error', undefined],
    ['ok', null],
    ['ok', null],
    ['ok', 'profile'],
  ]);
  const reasons = points.flatMap(({ warnings }) => warnings.filter(({ code }) => code === 'unprofiled'));
  expect(reasons.map(({ message }) => message)).toEqual([
    expect.stringContaining('worn out'),
    expect.stringContaining('status 7'),
  ]);
});

it('keeps all times after Ctrl-C in the pass, and resumes with the profiles that are missing', async () => {
  const project = createProject({
    'a.bench.mjs': `import { appendFileSync } from 'node:fs';
      ${loop('work')}
      export default { params: { n: [1, 2, 3] }, setup({ n }) { appendFileSync('log', \`\${n}\`); return n; }, fn: (n) => work(n * 10000) };`,
  });
  const command = `run ${QUICK} --save a.json --resume`;
  const run = project.start(command);
  await until(() => project.has('log') && project.read('log').length >= 5);
  run.signal('SIGINT');
  expect((await run.ended).status).toBe(130);
  const first = project.json('a.json').points;
  expect(first.map(({ status, profile }) => [status, !!profile])).toEqual([
    ['ok', true],
    ['ok', false],
    ['ok', false],
  ]);

  const { status, stdout } = await project.run(command);
  const second = project.json('a.json').points;
  expect({ status, first: second[0], walls: second.map(({ wall }) => wall) }).toEqual({
    status: 0,
    first: first[0],
    walls: first.map(({ wall }) => wall),
  });
  expect(second.map((point) => namesOf(point)[0])).toEqual(['work', 'work', 'work']);
  expect(stdout).toMatch(/Profiles\n {2}benchmark \(n=1\)\n +\d+% .* work +a\.bench\.mjs:2/);
  await project.expectNothingLeft();
});

it('gives shards files of their own, and merge keeps their profiles', async () => {
  const project = createProject({
    'a.bench.mjs': `${loop('work')} export default { params: { s: ['a/b', 'a?b'] }, fn: () => work(10000) };`,
  });
  for (const shard of [1, 2]) await project.run(`run ${QUICK} --shard ${shard}/2 --save ${shard}.json`);
  const { points } = JSON.parse((await project.run('merge 1.json 2.json --format json')).stdout);
  expect(points.map(({ profile }) => profile.path)).toEqual(
    readdirSync(project.path('out')).map((name) => `out/${name}`),
  );
  expect(points).toHaveLength(2);
});

it('refuses a folder that is a file, or was left out, before it measures', async () => {
  const project = createProject({ ...SPLIT, taken: '' });
  expect(await project.refusal('run --profile taken')).toContain('taken is a file');
  expect(await project.refusal('run --profile taken/below')).toContain('taken/below');
  expect(await project.refusal('run --profile a.bench.ts')).toContain('must be a folder');
});

it('compare profiles only what changed, and names the function although its line has moved', async () => {
  // The clock is simulated, so that the verdicts are exact. The work is real.
  const bench = (steps) => `import { most, least } from './lib.ts';
    let nowNs = 0;
    const work = (steps) => { nowNs += 10 * (80000 + steps); return most(800000) + least(10 * steps); };
    export default { runs: 3, host: { now: () => nowNs }, cases: { steady: () => work(20000), changed: () => work(${steps}) } };`;
  const project = createProject({
    'old/lib.ts': LIBRARY,
    'old/a.bench.ts': bench(20000),
    'new/lib.ts': `\n\n\n${LIBRARY}`,
    'new/a.bench.ts': bench(100000),
  });
  const { status, stdout } = await project.run(
    'compare old new --profile out --max-time 600 --save c.json --save c.md',
  );
  const [steady, changed] = project.json('c.json').rows;
  expect(status).toBe(1);
  expect(steady).not.toHaveProperty('causes');
  expect(changed.causes[0]).toMatchObject({ name: 'least', file: 'new/lib.ts', line: 11 });
  expect(changed.causes[0].changeNs / (changed.currentNs - changed.baselineNs)).toBeGreaterThan(0.6);
  expect(readdirSync(project.path('out')).map((name) => name.replace(/^\d+/, ''))).toEqual([
    '-benchmark-changed-node-baseline.cpuprofile',
    '-benchmark-changed-node-current.cpuprofile',
  ]);
  for (const text of [stdout, project.read('c.md')])
    expect(text).toMatch(/Why it is slower.*in least\s+\(new\/lib\.ts:11\)/s);
});
