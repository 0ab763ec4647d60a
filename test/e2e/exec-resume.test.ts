import { spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { createProject, until } from './project.js';

const linesOf = (project, name) => project.read(name).trim().split('\n');
const statusesIn = ({ points }) => points.map(({ status }) => status);

function script(project, name, text) {
  project.write(name, `#!/bin/sh\n${text}\n`);
  chmodSync(project.path(name), 0o755);
}

/** A mount in a namespace of its own goes with the last process, however the test ends. */
const PRIVATELY = ['unshare', '--mount', '--map-root-user'];
const canMount = spawnSync(PRIVATELY[0], [...PRIVATELY.slice(1), 'mount', '-t', 'tmpfs', 'tmpfs', '/tmp']).status === 0;

describe('a run whose output does not fit', () => {
  it.runIf(canMount)(
    'on the disk stops the sweep, and is made again by --resume, whatever its status was',
    async () => {
      const project = createProject({
        'steps.sh': `mount -t tmpfs -o size=256k tmpfs out || exit
        "$@"; echo "status $?"; ls out/sweep_0 | grep -c ^out_
        mount -o remount,size=4m out; "$@" --resume --save r.json > /dev/null; cat out/sweep_0/out_* | wc -c`,
      });
      mkdirSync(project.path('out'));
      const pattern = 'echo range(4) >> calls; head -c 100000 /dev/zero; true';
      const { stdout, stderr } = await project.run(['exec', '--format', 'csv', '-o', 'out', pattern], {
        shell: `${PRIVATELY.join(' ')} bash steps.sh "$@"`,
      });
      expect(stderr).toContain("cannot write a command's output in out/sweep_0: the disk is full");
      expect(stdout).toMatch(/^status 2\n2\n400000\n$/m);
      expect(linesOf(project, 'calls').join('')).toBe('01223');
      expect(statusesIn(project.json('r.json'))).toEqual(['ok', 'ok', 'ok', 'ok']);
    },
  );

  it('under a limit on file sizes does too', async () => {
    const project = createProject();
    const args = ['exec', '-o', 'out', 'head -c [10,300000] /dev/zero'];
    const { status, stderr } = await project.run(args, { shell: 'ulimit -f 100; "$@"' });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/--resume.*larger than the system allows/s)]);
    expect((await project.run([...args, '--resume'])).status).toBe(0);
    expect(statSync(project.path('out/sweep_0/out_1.txt')).size).toBe(300_000);
  });
});

describe('--retry-failed', () => {
  it.each([
    ['-o', 'out', '--save', 'r.json'],
    ['--save', 'r.json'],
  ])('measures only the failed commands again, with %s', async (...where) => {
    const project = createProject();
    const args = ['exec', ...where, '-n', '2', 'n=[1,2]; echo $n >> calls; [ $n = 1 ] || [ -e mended ]'];
    expect((await project.run(args)).status).toBe(1);
    project.write('mended', '');
    expect((await project.run([...args, '--resume'])).status).toBe(1);
    expect((await project.run([...args, '--resume', '--retry-failed'])).status).toBe(0);
    expect(linesOf(project, 'calls').join('')).toBe('121222');
    expect(project.json('r.json')).toMatchObject({ complete: true, points: [{ calls: 2 }, { calls: 2 }] });
  });

  it('does so in run, and keeps the other points as they were', async () => {
    const project = createProject({
      'a.bench.js': `import { readFileSync } from 'node:fs';
        export default { params: { n: [1, 2] }, runs: 2, memory: false,
          cases: { a: ({ n }) => n, b: ({ n }) => (n === 2 && readFileSync('mended'), n) } };`,
    });
    await project.run('run --save r.json');
    const before = project.json('r.json');
    project.write('mended', '');
    expect((await project.run('run --save r.json --retry-failed')).status).toBe(0);
    const after = project.json('r.json');
    expect([statusesIn(before), statusesIn(after)].join(' ')).toBe('ok,ok,ok,error ok,ok,ok,ok');
    expect(after.points.slice(0, 3).map(({ wall }) => wall)).toEqual(before.points.slice(0, 3).map(({ wall }) => wall));
    expect(readdirSync(project.path('.')).sort()).toEqual(['a.bench.js', 'mended', 'r.json']);
  });
});

describe('--resume', () => {
  it('refuses a rebuilt program, even before any point is finished, and goes on once it is restored', async () => {
    const project = createProject();
    const source = 'echo run >> calls; [ $(wc -l < calls) != 2 ] || { touch hung; sleep 600; }';
    script(project, 'bin/solver', source);
    const args = ['exec', '-o', 'out', '-n', '3', 'N=1 solver'];
    const options = { env: { PATH: `${project.path('bin')}:${process.env.PATH}` } };
    const first = project.start(args, options);
    await until(() => project.has('hung'));
    first.signal('SIGKILL');
    await first.ended;
    script(project, 'bin/solver', 'echo other');
    expect(await project.refusal([...args, '--resume'], options)).toContain('a program or its input changed: solver');
    script(project, 'bin/solver', source);
    expect((await project.run([...args, '--resume'], options)).status).toBe(0);
    expect(linesOf(project, 'calls')).toHaveLength(4);
  });

  it("refuses an interpreter's edited script, and other input", async () => {
    const project = createProject({ 'a.sh': 'cat', data: '1' });
    const args = ['exec', '-o', 'out', '--resume', 'sh a.sh'];
    await project.run(args, { shell: '"$@" < data' });
    project.write('a.sh', 'cat -n');
    expect(await project.refusal(args, { shell: 'echo 2 | "$@"' })).toContain('changed: ./a.sh and 1 more');
  });

  it('does not mind a program that the sweep itself builds', async () => {
    const project = createProject();
    script(project, 'built', 'echo old');
    const args = ['exec', '-o', 'out', '-p', 'n=1,2', '--setup', 'echo "echo {n}" > built', './built'];
    expect((await project.run(args)).stderr).not.toContain('Warning');
    expect((await project.run([...args, '--resume'])).stderr).toContain('2 of 2 points are already measured');
  });

  it('takes the journal of the first release, whose digests these are', async () => {
    const project = createProject();
    const identity = { commands: '48272216f7fd734e', parameters: '89f73185b019c4b7', settings: 'd34a803131e2b7eb' };
    const header = { journal: 'sweepbench', version: 1, identity, seed: 1 };
    project.write('out/sweep_0/sweepbench.journal', `${JSON.stringify(header)}\n`);
    const args = ['exec', '-o', 'out', '-n', '2', '--setup', 'true', '--prepare', ':', 'echo [a,b]', 'echo c'];
    expect((await project.run([...args, '--resume'])).stderr).toContain('Resuming: 0 of 3');
  });
});
