import { describe, expect, it } from 'vitest';
import { findExecutable } from '../../src/node/load/find/runtimes.js';
import { describeWith } from './browsers.js';
import { createProject, until } from './project.js';

async function exec(project, args, options) {
  const run = await project.run(['exec', '--format', 'json', ...args], options);
  expect(run.stdout, run.stderr).not.toBe('');
  const result = JSON.parse(run.stdout);
  return { ...run, ...result, outputs: result.points.map(({ outputs }) => outputs) };
}

describe('hooks', () => {
  it('that are given once for each pattern apply in order', async () => {
    const project = createProject();
    const hooks = ['--setup', 'echo s >> log', '--prepare', 'echo p1 >> log', '--prepare', 'echo p2 >> log'];
    const { stderr } = await exec(project, ['-n', '2', ...hooks, 'echo a >> log', 'echo b >> log']);
    expect(project.read('log').trim().split('\n').join(' ')).toBe('s p1 a p2 b p1 a p2 b');
    expect(stderr).not.toContain('Warning');
  });

  it('that are given any other number of times keep the last, and say so, as --name does', async () => {
    const twice = ['--prepare', 'echo 1 > f', '--prepare', 'echo 2 > f', '--name', 'a', '--name', 'b'];
    const { stderr, points } = await exec(createProject(), [...twice, 'cat f']);
    expect(points).toMatchObject([{ benchmark: 'b', outputs: ['2'] }]);
    expect(stderr).toContain("--prepare 'echo 2 > f' replaces --prepare 'echo 1 > f'");
    expect(stderr).toMatch(/--name b replaces --name a\..*--case-name/);
  });
});

describeWith('dash', findExecutable(['dash']) !== null, 'the environment', () => {
  const odd = { 'app.mode': `it's "$HOME"\n\\x`, "o'dd-name": '', 'BASH_FUNC_greet%%': '() { echo hello; }' };

  it('reaches commands and hooks whole, and with nothing added', async () => {
    const args = [
      '--prepare',
      'greet > f',
      'cat f; greet',
      'printenv app.mode',
      `env | grep -c -e "^o'dd-name=$" -e ^SWEEPBENCH_VAR`,
    ];
    const { outputs, stderr } = await exec(createProject(), args, { env: odd });
    expect(outputs).toEqual([['hello\nhello'], [odd['app.mode']], ['1']]);
    expect(stderr).not.toContain('Warning');
  });

  it('is said to be cut where the chosen shell cuts it', async () => {
    const { stderr } = await exec(createProject(), ['--shell', 'dash', 'true'], { env: odd });
    expect(stderr).toMatch(/dash does not pass these variables on.*app\.mode/);
  });
});

it('--accept-status makes statuses no failure, in warm-up too but not in hooks', async () => {
  const project = createProject();
  const { points } = await exec(project, ['--accept-status', '0,1', '--warmup', '1', 'echo x=5; exit [0,1,2]']);
  expect(points).toMatchObject([
    { status: 'ok' },
    { status: 'ok', metrics: { x: 5 } },
    { status: 'error', error: { message: expect.stringContaining('--accept-status 0,1,2') } },
  ]);
  const hooked = await exec(project, ['--accept-status', '0,1', '--prepare', 'exit 1', 'true']);
  expect(hooked.points[0].error).toEqual({ phase: 'prepare', message: 'exit status 1' });
  expect(await project.refusal('exec --accept-status 0,256 true')).toContain('from 0 to 255');
});

describe('input', () => {
  it('from --input is whole in every run, and may depend on the point and the pattern', async () => {
    const project = createProject({ 'a b.txt': 'one\n', 'c.txt': 'two\n' });
    const args = ['-n', '2', '-p', 'f=a b,c', '--input', '{f}.txt', '--input', '', 'cat', 'wc -c'];
    expect((await exec(project, args)).outputs.flat().join(' ')).toBe('one one two two 0 0 0 0');
    expect(await project.refusal('exec --input lost true')).toContain('--input lost: there is no such file');
  });

  it.each([
    ['a pipe', 'echo data | "$@"'],
    ['a file', 'echo data > f; "$@" < f'],
    ['a pipe through a wrapping shell', `echo data | sh -c '"$@"; :' sh "$@"`],
    ['a slow pipe with --input -', '(sleep 2.5; echo data) | "$@" --input -'],
    ['a process substitution', '"$@" --input <(echo data)'],
  ])('from %s goes to every run', async (_, shell) => {
    expect((await exec(createProject(), ['-n', '2', 'cat'], { shell })).outputs).toEqual([['data', 'data']]);
  });

  it.runIf(process.platform === 'linux')("that is a loop's is left to the loop", async () => {
    const shell = 'printf "a\\nb\\n" | while read x; do "$@" "echo $x >> log"; done';
    const project = createProject();
    expect((await project.run('exec', { shell })).stderr).toContain('--input -');
    expect(project.read('log')).toBe('a\nb\n');
  });

  it
    .runIf(process.platform === 'linux')
    .each([
      `sh -c '"$@"; read x; echo $x > log' sh`,
      `perl -e 'system @ARGV; open LOG, ">log"; print LOG scalar <STDIN>' --`,
    ])('is left to the script %s', async (script) => {
    const project = createProject();
    await project.run('exec true', { shell: `echo kept | ${script} "$@"` });
    expect(project.read('log')).toBe('kept\n');
  });

  it('that is only a late press of Enter does not stop the sweep', async () => {
    const shell = '(for i in $(seq 3000); do [ -e started ] || sleep 0.05; done; echo; touch pressed) | "$@"';
    const command = 'touch started; until [ -e pressed ]; do sleep 0.05; done; sleep 0.3';
    expect((await createProject().run(['exec', command], { shell })).status).toBe(0);
  });

  it('that comes too late, or beside --input, or for a cluster, is refused', async () => {
    const project = createProject({ f: '' });
    const late = project.start(['exec', 'touch started; sleep 600'], {
      shell: '(for i in $(seq 3000); do [ -e started ] || sleep 0.05; done; echo data) | "$@"',
    });
    await until(() => project.has('started'));
    expect(await late.ended).toMatchObject({ status: 2, stderr: expect.stringContaining('add --input - to wait') });
    const shell = 'echo data | "$@"';
    expect(await project.refusal('exec --input f cat', { shell })).toContain('both --input and data');
    const withoutSlurm = 'echo data | PATH=/nowhere "$@"';
    expect(await project.refusal('exec -b slurm cat', { shell: withoutSlurm })).toContain('--input FILE');
  });
});
