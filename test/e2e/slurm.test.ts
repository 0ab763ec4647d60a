import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { describeWith } from './browsers.js';
import { createProject, until } from './project.js';
import { hasSlurm, useCluster } from './slurm-cluster.js';

const QUICK = `export default { params: { n: [1, 2, 3, 4, 5, 6, 7, 8] }, cases: { plus: ({ n }) => n + n, twice: ({ n }) => 2 * n }, runs: 2, memory: false };`;

/** Logs each call. The point n=40, which lies in a second block, waits until the file `go` exists. */
const GATED = `import { appendFileSync, existsSync } from 'node:fs';
  export default { params: { n: Array.from({ length: 48 }, (_, i) => i) }, runs: 1, memory: false, timeoutMs: 600000,
    async fn({ n }) {
      appendFileSync('calls', n + '\\n');
      while (n === 40 && !existsSync('go')) await new Promise((resolve) => setTimeout(resolve, 50));
      return n;
    } };`;

const essence = ({ points }) =>
  points.map((point) => [point.case, point.params, point.status, point.outputs, point.metrics]);
const nodesOf = ({ environments }) => [...new Set(environments.map((environment) => environment.node))].sort();
const callsOf = (project) => (project.has('calls') ? project.read('calls').trim().split('\n').map(Number) : []);

describeWith('Slurm (to be run as root)', hasSlurm, 'on a real Slurm', () => {
  const cluster = useCluster();
  const { queue } = cluster;

  it('a function sweep spreads over both nodes, in arrays that fit, and equals a local run', async () => {
    const project = createProject({ "it's 100%.bench.js": QUICK });
    const { status, stderr } = await project.run(
      ['run', '-b', 'slurm', '--shards', '4', '--save', '5%x.json'],
      cluster,
    );
    expect([status, stderr.match(/Submitted job \d+: \d/g).map((line) => line.at(-1))], stderr).toEqual([
      0,
      ['3', '1'],
    ]);
    const result = project.json('5%x.json');
    expect([result.complete, nodesOf(result)]).toEqual([true, ['n1', 'n2']]);
    expect(essence(result)).toEqual(essence(await project.measure('')));
    expect(readdirSync(project.path('5%x.json.slurm')).filter((name) => name.endsWith('.log'))).toHaveLength(4);
  });

  it('a command sweep does too, and collect reads its folder', async () => {
    const project = createProject();
    const sweep = [
      'exec',
      '-n',
      '2',
      '-p',
      "word=a b,$(touch x),it's",
      '--format',
      'json',
      'sleep 0.1; echo "size = "[1,2] {word}',
    ];
    const { stdout, stderr } = await project.run([...sweep, '-b', 'slurm', '--shards', '3', '-o', 'out'], cluster);
    const result = JSON.parse(stdout || stderr);
    expect([result.complete, nodesOf(result), project.has('x')]).toEqual([true, ['n1', 'n2'], false]);
    expect(essence(result)).toEqual(essence(JSON.parse((await project.run(sweep)).stdout)));
    expect((await project.run('collect -r out')).stdout.trim().split('\n')).toHaveLength(13);
    const again = await project.run([...sweep, '-b', 'slurm', '-o', 'out', '--resume'], cluster);
    expect([essence(JSON.parse(again.stdout)), again.stderr.includes('Submitted')]).toEqual([essence(result), false]);
  });

  it('sets in -a are swept, and tell the points apart', async () => {
    const project = createProject({ 'a.bench.js': QUICK });
    const args = [
      'run',
      '-b',
      'slurm',
      '--shards',
      '1',
      '-a',
      '-w n[1,2]',
      '-t',
      '0.1',
      '-p',
      'n=1',
      '--filter',
      'plus',
      '--format',
      'json',
    ];
    const { points, environments } = JSON.parse((await project.run(args, cluster)).stdout);
    expect(points.map((point) => `${point.params.backendArgs} ${environments[point.environment].node}`)).toEqual([
      '-w n1 n1',
      '-w n2 n2',
    ]);
  });

  it.each([
    ['a cancelled task', () => cluster.call('scancel', '--partition=main')],
    ['a killed task', () => cluster.call('scancel', '--partition=main', '--full', '--signal=KILL')],
    [
      'a node that is marked down',
      () =>
        ['down', 'resume'].map((state) =>
          cluster.call('scontrol', 'update', 'nodename=n1', `state=${state}`, 'reason=test'),
        ),
    ],
  ])('%s loses only its unfinished points, which --resume then measures', async (_, disturb) => {
    const project = createProject({ 'a.bench.js': GATED });
    const args = ['run', '-b', 'slurm', '--shards', '1', '-a', '-w n1', '--save', 'out.json'];
    const first = project.start(args, cluster);
    await until(() => callsOf(project).includes(40));
    disturb();
    const { status, stderr } = await first.ended;
    const kept = project.json('out.json').points.map((point) => point.params.n);
    expect([status, project.json('out.json').complete, kept.length >= 32]).toEqual([1, false, true]);
    expect(stderr).toMatch(/Shard 1\/1 ended early.*n=40/s);

    project.write('go', '');
    expect((await project.run([...args, '--resume'], cluster)).status).toBe(0);
    expect(project.json('out.json').points.map((point) => point.outputs[0])).toEqual([...Array(48).keys()]);
    expect(callsOf(project).filter((n) => kept.includes(n))).toHaveLength(kept.length);
  });

  it('a cancelled command is not taken for a failed one', async () => {
    const project = createProject();
    const pattern = 'n=[1,2]; echo $n >> calls; while [ $n = 2 ] && [ ! -e go ]; do sleep 0.05; done';
    const args = ['exec', '-b', 'slurm', '--shards', '1', '--save', 'out.json', pattern];
    const first = project.start(args, cluster);
    await until(() => callsOf(project).includes(2));
    cluster.call('scancel', '--partition=main');
    expect((await first.ended).status).toBe(1);
    project.write('go', '');
    expect((await project.run([...args, '--resume'], cluster)).status).toBe(0);
    expect([project.json('out.json').points.length, callsOf(project).sort()]).toEqual([2, [1, 2, 2]]);
  });

  it('--no-wait returns at once, and --resume submits nothing that is still queued', async () => {
    const project = createProject({ 'a.bench.js': GATED });
    const args = ['run', '-b', 'slurm', '--shards', '2', '--save', 'out.json'];
    expect(await project.run([...args, '--no-wait'], cluster)).toMatchObject({ status: 0, stdout: '' });
    await until(() => callsOf(project).includes(40));
    expect(await project.refusal(args, cluster)).toMatch(/still writing.*--resume/);
    expect(await project.refusal([...args, '--resume', '--runs', '3'], cluster)).toMatch(/different definition/);
    const resumed = project.start([...args, '--resume'], { env: { ...cluster.env, SQUEUE_PARTITION: 'other' } });
    await until(() => resumed.stderr.includes('/2 shards'));
    project.write('go', '');
    const { status, stderr } = await resumed.ended;
    expect([status, stderr.includes('Submitted'), callsOf(project).length]).toEqual([0, false, 48]);
  });

  it('Ctrl-C cancels our jobs and no others', async () => {
    const project = createProject({ 'a.bench.js': GATED });
    const other = cluster.call('sbatch', '--parsable', '--hold', '--wrap', 'true');
    const run = project.start(['run', '-b', 'slurm', '--shards', '1', '--save', 'out.json'], cluster);
    await until(() => callsOf(project).includes(40));
    run.signal('SIGINT');
    expect([(await run.ended).status, project.json('out.json').complete]).toEqual([130, false]);
    await until(() => queue() === other);
  });

  it("a refused submission shows sbatch's own message", async () => {
    const project = createProject({ 'a.bench.js': QUICK });
    expect(await project.refusal(['run', '-b', 'slurm', '-a', '--partition=nowhere'], cluster)).toMatch(
      /sbatch: error: invalid partition/,
    );
  });
});
