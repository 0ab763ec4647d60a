import { chmodSync } from 'node:fs';
import { expect, it } from 'vitest';
import { findExecutable } from '../../src/node/load/find/runtimes.js';
import { describeWith } from './browsers.js';
import { createProject, until } from './project.js';
import { hasSlurm, useCluster } from './slurm-cluster.js';

const GATED = 'echo range(2) >> calls; until [ -e go ]; do sleep 0.05; done';
const callsOf = (project) => (project.has('calls') ? project.read('calls').trim().split('\n') : []);

/**
 * Slurm reaches another cluster only through its accounting database. These stand in front of its clients, and make
 * the real cluster the one called `far`: the local one has no jobs, and no other exists.
 */
function withFarCluster(project, env) {
  for (const name of ['sbatch', 'squeue', 'scancel', 'scontrol']) {
    const real = `${findExecutable([name])} "$\{rest[@]}"`;
    project.write(
      `bin/${name}`,
      `#!/bin/bash
      rest=(); cluster=${name === 'sbatch' ? '$SBATCH_CLUSTERS' : ''}; unset SBATCH_CLUSTERS
      for word; do case $word in --clusters=*) cluster=$\{word#*=};; -M*) cluster=$\{word#-M};; *) rest+=("$word");; esac; done
      case $cluster in '') exit;; *far*) ;; *) echo "No cluster '$cluster' known" >&2; exit 1;; esac
      ${name === 'sbatch' ? `echo "$(${real});far"` : `exec ${real}`}`,
    );
    chmodSync(project.path(`bin/${name}`), 0o755);
  }
  return { env: { ...env, PATH: `${project.path('bin')}:${process.env.PATH}` } };
}

describeWith('Slurm (to be run as root)', hasSlurm, 'on a real Slurm', () => {
  const cluster = useCluster();
  const { queue } = cluster;

  it('a second submitter is refused, and a closed terminal leaves the jobs to --resume', async () => {
    const project = createProject();
    const args = ['exec', '-b', 'slurm', '-o', 'out', '--format', 'json', '--resume', `${GATED}; printenv app.mode`];
    const first = project.start(args, { env: { ...cluster.env, 'app.mode': 'fast' }, shell: 'exec nohup "$@"' });
    await until(() => callsOf(project).length === 2);
    expect(await project.refusal(args, cluster)).toContain(`being written by process ${first.pid}`);
    first.signal('SIGHUP');
    expect(await first.ended).toMatchObject({
      status: 130,
      stderr: expect.stringMatching(/gone, but the jobs go on.*--resume/),
    });
    project.write('go', '');
    const { stdout, stderr } = await project.run(args, cluster);
    expect(JSON.parse(stdout).points.map(({ outputs }) => outputs[0])).toEqual(['fast', 'fast']);
    expect([stderr.includes('Submitted'), callsOf(project).length]).toEqual([false, 2]);
  });

  it('jobs are followed and cancelled on the cluster that sbatch names', async () => {
    const project = createProject();
    const far = withFarCluster(project, cluster.env);
    const args = ['exec', '-b', 'slurm', '--save', 'out.json', '--resume', GATED];
    expect(await project.refusal([...args, '-a', '-Mtypo'], far)).toContain("No cluster 'typo'");
    const submitted = await project.run([...args, '--no-wait'], { env: { ...far.env, SBATCH_CLUSTERS: 'far' } });
    expect(submitted.stderr).toMatch(/Submitted job \d+ to far/);
    await until(() => callsOf(project).length === 2);
    const waiting = project.start(args, far);
    await until(() => waiting.stderr.includes('0/2 shards'));
    waiting.signal('SIGINT');
    expect([(await waiting.ended).status, waiting.stderr.includes('Submitted')]).toEqual([130, false]);
    await until(() => queue() === '');
  });

  it('a shard that was measured from an edited file is measured again once that is restored', async () => {
    const bench = (value) => `export default { params: { n: [1, 2] }, fn: () => '${value}', runs: 1, memory: false };`;
    const project = createProject({ 'a.bench.js': bench('right') });
    const args = ['run', '-b', 'slurm', '--shards', '1', '--save', 'out.json'];
    const first = project.start([...args, '-a', '--hold'], cluster);
    await until(() => first.stderr.includes('Submitted'));
    project.write('a.bench.js', bench('wrong'));
    cluster.call('scontrol', 'release', /job (\d+)/.exec(first.stderr)[1]);
    expect(await first.ended).toMatchObject({ status: 1, stderr: expect.stringContaining('different definition') });
    expect(project.json('out.json').points).toEqual([]);
    project.write('a.bench.js', bench('right'));
    expect((await project.run([...args, '--resume'], cluster)).status).toBe(0);
    expect(project.json('out.json').points.map(({ outputs }) => outputs[0])).toEqual(['right', 'right']);
  });

  it('--max-running holds across arrays, --retry-failed submits only what failed, and a rebuild is noticed', async () => {
    const alone =
      'mkdir busy || echo overlap >> calls; echo $1 >> calls; sleep 0.5; rmdir busy; [ $1 != 1 -o -e mended ]';
    const project = createProject({ 'a.sh': alone });
    const args = ['exec', '-b', 'slurm', '--max-running', '1', '--save', 'out.json', 'sh a.sh range(4)'];
    expect((await project.run(args, cluster)).status).toBe(1);
    project.write('mended', '');
    const retry = await project.run([...args, '--retry-failed', '--no-wait', '-a', '--hold'], cluster);
    const gathering = project.start([...args, '--resume'], cluster);
    await until(() => gathering.stderr.includes('3/4 shards'));
    cluster.call('scontrol', 'release', /job (\d+)/.exec(retry.stderr)[1]);
    expect((await gathering.ended).status).toBe(0);
    expect(callsOf(project).sort()).toEqual(['0', '1', '1', '2', '3']);
    project.write('a.sh', 'true');
    expect(await project.refusal([...args, '--resume'], cluster)).toContain('changed: ./a.sh');
  });
});
