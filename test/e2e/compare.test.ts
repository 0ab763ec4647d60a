import { expect, it } from 'vitest';
import { createProject, until } from './project.js';
import { benchOf, costing } from './repository.js';

/** A bench file on a simulated clock, so that its times are exact. `ms` is code. */
const taking = (ms, rest = '') => `let nowNs = 0;
  export default { params: { n: [1, 2] }, runs: 5, host: { now: () => nowNs }, fn({ n }) { nowNs += n * (${ms}) * 1e6; }, ${rest} };`;
const SIDES = { 'old/a.bench.js': taking(1), 'new/a.bench.js': taking(2) };

/** Code for a cost that is 1 ms at n = 1, and at n = 2 is far too erratic to resolve: 1 and 2 ms in turn, by process. */
const ERRATIC = `import { appendFileSync, readFileSync } from 'node:fs';
  let own;
  const erratic = (n) => n === 1 ? 1 : own ??= (appendFileSync('pairs', '.'), readFileSync('pairs').length % 2 ? 0.5 : 2);`;

async function compare(project, args) {
  const run = await project.run(`compare --format json ${args}`);
  expect(run.stdout, run.stderr).not.toBe('');
  const comparison = JSON.parse(run.stdout);
  return { ...run, ...comparison, verdicts: [...new Set(comparison.rows.map((row) => row.verdict))] };
}

it('compares saved results, and exits 1 only when one got slower', async () => {
  const project = createProject(SIDES);
  for (const side of ['old', 'new']) await project.run(`run ${side} --save ${side}.json`);
  expect(await compare(project, 'old.json new.json --save out.md')).toMatchObject({ status: 1, verdicts: ['slower'] });
  expect(await compare(project, 'new.json old.json --strict')).toMatchObject({ status: 0, verdicts: ['faster'] });
  expect((await compare(project, 'old.json new.json --threshold 500%')).status).toBe(0);
  expect(project.read('out.md')).toContain('slower');
});

it('gives some points thresholds of their own', async () => {
  const project = createProject(SIDES);
  const { status, rows, sides } = await compare(project, 'old new --threshold n=1=500% --threshold n=2=off --strict');
  expect({ status, sides }).toEqual({ status: 0, sides: { baseline: 'old', current: 'new' } });
  expect(rows).toMatchObject([
    { verdict: 'same', threshold: 5 },
    { verdict: 'slower', threshold: 'off' },
  ]);
  expect(await compare(project, 'old new --threshold 500% --threshold n=2=10% --threshold absent=off')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('absent=... matches no point'),
  });
});

it('exits 3 where nothing was compared, and under --strict where not everything was', async () => {
  const project = createProject({ ...SIDES, 'renamed.bench.js': taking(1, "name: 'other'") });
  await project.run('run old --save old.json');
  await project.run('run old --shard 1/2 --save shard.json');
  await project.run('run renamed.bench.js --save renamed.json');
  expect(await compare(project, 'old.json shard.json')).toMatchObject({ status: 0, outcome: 'inconclusive' });
  expect(await compare(project, 'old.json shard.json --strict')).toMatchObject({ status: 3, passed: true });
  expect(await compare(project, 'old.json renamed.json')).toMatchObject({ status: 3, passed: false });
});

it('compares bench files, and counts a failure as one', async () => {
  const project = createProject({ ...SIDES, 'bad.bench.js': taking('process.exit(), 1') });
  const against = (file) => compare(project, `old/a.bench.js ${file}`);
  expect(await against('new/a.bench.js')).toMatchObject({ status: 1, verdicts: ['slower'] });
  expect(await against('old/a.bench.js')).toMatchObject({ status: 0, verdicts: ['same'], outcome: 'passed' });
  expect(await against('bad.bench.js')).toMatchObject({ status: 1, verdicts: ['failed'] });
});

it('gives each side fresh processes of its own', async () => {
  const logging = (side) => `import { appendFileSync } from 'node:fs';
    ${taking(1, `teardown() { appendFileSync('log', '${side} ' + process.pid + '\\n'); }`)}`;
  const project = createProject({ 'old.bench.js': logging('old'), 'new.bench.js': logging('new') });
  const { rows } = await compare(project, 'old.bench.js new.bench.js --all');
  const lines = [...new Set(project.read('log').trim().split('\n'))];
  expect(rows.map((row) => row.pairs)).toEqual([3, 3]);
  expect(lines).toHaveLength(6);
  expect(new Set(lines.map((line) => line.split(' ')[1])).size).toBe(6);
});

it('goes on only with undecided points, shows them when it is interrupted, and never says "Passed" then', async () => {
  const project = createProject({ ...SIDES, 'erratic.bench.js': ERRATIC + taking('erratic(n)'), pairs: '' });
  const run = project.start('compare old/a.bench.js erratic.bench.js --all --save out.json');
  await until(() => project.read('pairs').length >= 7);
  run.signal('SIGINT');
  const { status, stdout } = await run.ended;
  expect(status).toBe(130);
  expect(stdout).toMatch(/^Inconclusive: 1 unresolved.*, 1 same/m);
  const [steady, erratic] = project.json('out.json').rows;
  expect(steady.pairs).toBe(3);
  expect(erratic.pairs).toBeGreaterThanOrEqual(6);
  project.write('pairs', '');
  const resumed = await compare(
    project,
    'old/a.bench.js erratic.bench.js --all --save out.json --resume --time-limit 1',
  );
  expect(resumed).toMatchObject({ status: 0, outcome: 'inconclusive', rows: [{ pairs: 3 }, { pairs: 1 }] });
});

it('fails on allocation alone with --allocation-threshold', async () => {
  const allocating = (length) => `export default { maxTimeMs: 300, fn: () => new Array(${length}).fill(0) };`;
  const project = createProject({ 'old.bench.js': allocating(1000), 'new.bench.js': allocating(1500) });
  const { status, rows } = await compare(
    project,
    'old.bench.js new.bench.js --processes 1 --threshold 10000% --allocation-threshold 10%',
  );
  expect({ status, rows }).toMatchObject({ status: 1, rows: [{ allocationExceeded: true }] });
});

it('lets cases share a process where one fails without another', async () => {
  const text = `let written; export default { maxTimeMs: 100, agree: false, cases: { write: () => (written = [1]), read: () => written.length } };`;
  const project = createProject({ 'a.bench.js': text });
  const { rows } = await compare(project, 'a.bench.js a.bench.js --processes 2');
  expect(rows).toMatchObject(['write', 'read'].map((name) => ({ case: name, error: null })));
});

it('compares two folders, each with its own bench files and code', async () => {
  const project = createProject({
    'old/work.js': costing(1),
    'old/work.bench.js': benchOf('./work.js'),
    'old/gone.bench.js': benchOf('./work.js', 'gone'),
    'work.js': costing(2),
    'work.bench.js': benchOf('./work.js'),
    'fresh.bench.js': benchOf('./work.js', 'fresh'),
  });
  const { status, rows } = await compare(project, 'old . --processes 1');
  expect([status, ...rows.map((row) => `${row.benchmark} ${row.verdict}`)]).toEqual([
    1,
    'fresh added',
    'work slower',
    'gone removed',
  ]);
});

it('does not pass two folders that import one module', async () => {
  const bench = benchOf('../dist/work.js');
  const project = createProject({ 'dist/work.js': costing(1), 'old/a.bench.js': bench, 'new/a.bench.js': bench });
  expect(await compare(project, 'old new')).toMatchObject({
    status: 3,
    reasons: [expect.stringContaining('compared with itself')],
  });
});

it.each([
  ['', /needs a baseline/],
  ['old/a.bench.js', /was given 1.*--base/],
  ['old.json new/a.bench.js', /old.json is a result and new.a.bench.js is a bench file/],
  ['old.json new.json --build make', /--build applies to bench files/],
  ['old/a.bench.js new/a.bench.js --build make', /--build needs two folders/],
  ['old new --install make', /--install needs a git revision/],
  ['old new --threshold =5%', /points before the =/],
  ['old new --processes 2 --time-limit 1m', /takes no --time-limit/],
])('refuses compare %s', async (args, message) => {
  expect(await createProject(SIDES).refusal(`compare ${args}`.trim())).toMatch(message);
});
