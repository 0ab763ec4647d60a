import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { findExecutable, findRuntime } from '../../src/node/load/find/runtimes.js';
import { describeWith } from './browsers.js';
import { CLI, createProject, ROOT, RUNTIMES, until } from './project.js';

const FILES = {
  'a.bench.js': `export default [
    { name: 'sort', params: { n: [1, 2], kind: ['1', 'x'] }, runs: 2, maxTimeMs: 500, cases: { quick: () => 1, heap: () => 1 } },
    { name: 'find', maxTimeMs: 2000, fn: () => 1 },
  ];`,
  'node_modules/other/b.bench.js': 'not JavaScript at all',
};

describe('choosing what to run', () => {
  it.each([
    ['10,100', [10, 100]],
    ['1..3', [1, 2, 3]],
    ['0..1..0.25', [0, 0.25, 0.5, 0.75, 1]],
    ['arange(3)', [0, 1, 2]],
    ['linspace(0,1,3)', [0, 0.5, 1]],
    ['logspace(1,3,3)', [10, 100, 1000]],
    ['logrange(3)', [1, 2, 4]],
  ])('replaces an axis with -p n=%s', async (text, values) => {
    const { points } = await createProject(FILES).measure(`--filter quick -p kind=1 -p n=${text}`);
    expect(points.map((point) => point.params)).toEqual(values.map((n) => ({ n, kind: '1' })));
  });

  it('lets a flag beat the file, and the file the default', async () => {
    const project = createProject(FILES);
    expect((await project.measure('--filter heap')).points[0].calls).toBe(2);
    expect((await project.measure('--filter heap --runs 3')).points[0].calls).toBe(3);
  });

  it('lists the points and the longest time with --dry-run, and writes nothing', async () => {
    const project = createProject(FILES);
    const { stdout } = await project.run('run --dry-run --filter find --processes 3 --save out.json');
    expect(stdout).toMatch(/^find {2}default\n1 point, at most 6 s of measuring, if calls .* are quick.*\n$/);
    expect([project.has('out.json'), project.has('out.json.journal')]).toEqual([false, false]);
  });

  it('puts every installed runtime side by side in one result', async () => {
    const names = RUNTIMES.filter(findRuntime);
    const run = await createProject(FILES).measure(`--filter find --max-time 100 --runtime ${names}`);
    expect(run.points.map((point) => [run.environments[point.environment].runtime, point.status])).toEqual(
      names.map((name) => [name, 'ok']),
    );
  });
});

describe("a user's mistake", () => {
  it.each([
    ['run -p n=range(1,4)', /write 1\.\.10 to include the end/],
    ['run -p m=1', /no benchmark has a parameter "m"; did you mean "n"/],
    ['run -p n=1..', /"1\.\." is not a number/],
    ['run -p n=10k', /"10k" is not a number/],
    ['run -p n=5..1', /step/],
    ['run --filter nope', /matches no benchmark or case; there are: sort, quick/],
    ['run --runs 0', /whole number of 1 or more/],
    ['run --runtime safari', /unknown runtime "safari"/],
    ['run --runtime node,bun', /bun was not found at gone, where SWEEPBENCH_BUN points/],
    ['run gone.bench.js', /cannot read gone.bench.js/],
    ['run --save a.bench.js/out.json', /cannot write/],
    ['run --save out.xml', /names no format/],
    ['run --resume', /--resume needs --save/],
    ['rnu', /Did you mean run/],
    ['report a.bench.js', /a\.bench\.js/],
    ['merge gone.json', /cannot read gone.json/],
    ['compare a.bench.js out.json', /two results or two bench files/],
    ['compare a.json b.json --runs 2', /--runs applies to bench files/],
  ])('gets one message and status 2: %s', async (args, message) => {
    const stderr = await createProject(FILES).refusal(args, { env: { SWEEPBENCH_BUN: 'gone' } });
    expect(stderr).toMatch(/^sweepbench: /);
    expect(stderr).toMatch(message);
  });

  it('gets one message when the temporary folder is missing', async () => {
    const project = createProject(FILES);
    expect(await project.refusal('run', { env: { TMPDIR: project.path('gone') } })).toContain('temporary folder');
  });
});

describe('the terminal', () => {
  it.each(['run', 'exec', 'collect', 'compare', 'report', 'merge'])('has examples in %s --help', async (name) => {
    const { stdout, status } = await createProject().run(`${name} --help`);
    expect(stdout).toContain(`Examples:\n  sweepbench ${name}`);
    expect(status).toBe(0);
  });

  it('prints the version', async () => {
    const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
    expect((await createProject().run('--version')).stdout).toBe(`${version}\n`);
  });

  it('gets plain lines when it is not one, and no colour under NO_COLOR', async () => {
    const project = createProject(FILES);
    const forced = await project.run('run --filter sort --save out.json', { env: { FORCE_COLOR: '1' } });
    expect(forced.stdout).toContain('\x1b[');
    expect(forced.stderr).toMatch(/^(\d\/8 points.*\n)+Saved out.json\n$/);
    const plain = await project.run('report out.json', { env: { FORCE_COLOR: '1', NO_COLOR: '1' } });
    expect(plain.stdout).toMatch(/quick/);
    expect(plain.stdout).not.toContain('\x1b');
  });

  it('may be a closed pipe, and the result is still saved', async () => {
    const project = createProject(FILES);
    const { status } = await project.run('run --filter sort --save out.json', {
      shell: 'set -o pipefail; "$@" 2>&1 | true',
    });
    expect([status, project.json('out.json').complete]).toEqual([0, true]);
  });

  it.runIf(existsSync('/dev/full'))('fails when the output cannot be written', async () => {
    const { status, stderr } = await createProject(FILES).run('run --filter sort', { shell: '"$@" > /dev/full' });
    expect(stderr).toContain('cannot write the output: the disk is full');
    expect(status).toBe(2);
  });
});

describeWith('tmux', findExecutable(['tmux']) !== null, 'a real terminal', () => {
  it('shows a bar with points done and time left, and Ctrl-C clears it', async () => {
    const project = createProject({
      'a.bench.js': 'export default [{ fn() {} }, { fn: () => new Promise(() => {}) }];',
    });
    const tmux = (...args) => spawnSync('tmux', ['-S', project.path('socket'), ...args], { encoding: 'utf8' });
    const script = 'trap : INT; "$@"; echo "status $?"; read';
    const command = ['bash', '-c', script, 'bash', process.execPath, CLI, 'run', '--runs', '1'];
    tmux('new-session', '-d', '-x', '100', '-y', '50', '-c', project.path('.'), ...command);
    onTestFinished(() => void tmux('kill-server'));
    const screen = () => tmux('capture-pane', '-p').stdout;
    await until(() => /^█{12}░{12} 1\/2 points, about \d+ s left\n*$/.test(screen()));
    tmux('send-keys', 'C-c');
    await until(() => screen().includes('status'));
    expect(screen()).toContain('Interrupted.\nstatus 130');
    expect(screen()).not.toContain('1/2 points,');
  });
});

describe('report and merge', () => {
  /** A bench file on a simulated clock, so that its times are exact. */
  const costing = (ms) => `globalThis.nowNs ??= 0;
    export default { params: { n: [1, 2, 3] }, runs: 20, host: { now: () => nowNs }, fn({ n }) { nowNs += n * ${ms}e6; } };`;
  const SIDES = { 'old/a.bench.js': costing(1), 'new/a.bench.js': costing(2) };

  it('merges shards into the whole, which report turns into other formats', async () => {
    const project = createProject(SIDES);
    for (const i of [1, 2]) await project.run(`run old --shard ${i}/2 --save ${i}.json`);
    expect((await project.run('merge 1.json --format json')).stderr).toContain('Missing shards: 2');
    await project.run('merge 2.json 1.json --save all.json');
    expect(project.json('all.json')).toMatchObject({
      complete: true,
      points: [1, 2, 3].map((n) => ({ params: { n } })),
    });
    const { stdout } = await project.run('report all.json --format csv --save all.html');
    expect(stdout.trim().split('\n')).toHaveLength(4);
    expect(project.read('all.html')).toMatch(/^<!doctype html>/i);
    await project.run('run new --shard 2/2 --save other.json');
    expect(await project.refusal('merge 1.json other.json')).toContain('1.json and other.json');
  });
});
