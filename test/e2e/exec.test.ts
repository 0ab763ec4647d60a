import { spawn } from 'node:child_process';
import { appendFileSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { findExecutable } from '../../src/node/load/find/runtimes.js';
import { describeWith } from './browsers.js';
import { CLI } from './project.js';

const PATIENCE = { timeout: 60_000 };

let folder;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'sweepbench-exec-'));
});
afterEach(() => rmSync(folder, { recursive: true, force: true }));

function sweepbench(args, env = process.env) {
  const child = spawn(process.execPath, [CLI, ...args], { cwd: folder, env });
  const text = { stdout: '', stderr: '' };
  for (const name of Object.keys(text)) child[name].on('data', (chunk) => (text[name] += chunk));
  const ended = new Promise((resolve) => child.on('close', (status) => resolve({ status, ...text })));
  return Object.assign(ended, { child });
}

async function exec(...args) {
  const ended = await sweepbench(['exec', '--format', 'json', ...args]);
  return { ...ended, ...JSON.parse(ended.stdout || '{}') };
}

const read = (path) => readFileSync(join(folder, path), 'utf8');
const words = (path) => read(path).trim().split(/\s+/).join(' ');
const list = (path) => readdirSync(join(folder, path)).sort();

it('warns of a failure that a pipeline hides, and hints at quotes for a command typed without them', async () => {
  const { status, points } = await exec('no-such-program | wc -c', 'echo note >&2');
  expect(status).toBe(0);
  expect(points.map(({ warnings }) => warnings.some(({ code }) => code === 'hidden-failure'))).toEqual([true, false]);
  for (const words of [
    ['ls', '-l'],
    ['--', 'ls', '-l'],
  ]) {
    expect(await exec(...words)).toMatchObject({ status: 2, stderr: expect.stringContaining('in quotes') });
  }
});

/** Waits until the process whose id a command wrote has ended. One that nobody has waited for yet counts as ended. */
function ended(pidFile) {
  const pid = Number(read(pidFile));
  const isZombie = () => existsSync(`/proc/${pid}`) && /\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  return vi.waitFor(() => isZombie() || expect(() => process.kill(pid, 0)).toThrow(), PATIENCE);
}

describe('sweepbench exec', PATIENCE, () => {
  it('prints one command a line in a dry run, and creates nothing', async () => {
    const { stdout } = await sweepbench(['exec', '--dry-run', '-o', 'out', '-p', 'v=007,a b', 'touch {v} [x,y]']);
    expect(stdout).toBe("touch 007 x\ntouch 007 y\ntouch 'a b' x\ntouch 'a b' y\n");
    expect(list('.')).toEqual([]);
  });

  it('says that an empty list runs nothing', async () => {
    const { status, stderr } = await exec('-o', 'out', 'touch x []');
    expect(status).toBe(0);
    expect(stderr).toContain('nothing runs');
    expect(list('.')).toEqual([]);
  });

  it('keeps output repetition after repetition, and collect joins the parameters on', async () => {
    const { points } = await exec(
      '-o',
      'out',
      '-n',
      '2',
      'N=[3,4]; echo twice = $((N * 2))ms; [ $N = 3 ] || echo e >&2',
    );
    expect(points).toMatchObject([3, 4].map((N) => ({ params: { N }, calls: 2, metrics: { twice: 2 * N } })));
    expect(list('out/sweep_0').filter((name) => name.startsWith('err'))).toEqual(['err_1.txt', 'err_3.txt']);
    const { stdout } = await sweepbench(['collect', 'out/sweep_0', '--ignore', 'data-file-path']);
    expect(stdout.match(/^\d,\d/gm)).toEqual(['3,6', '4,8', '3,6', '4,8']);
  });

  it('gives sweeps that start together a folder each, with safe file names', async () => {
    const args = ['-o', 'out', '--dir-prefix', 'try', '--verbose-fnames', '-p', 'v=../a b', 'echo {v}'];
    await Promise.all([exec(...args), exec(...args), exec(...args)]);
    expect(list('out')).toEqual(['try0', 'try1', 'try2']);
    expect(read('out/try2/out_0_..-a-b.txt')).toBe('../a b\n');
  });

  it('interleaves the points that share a setup, and no others', async () => {
    const hooks = ['setup', 'prepare', 'cleanup'].flatMap((hook) => [`--${hook}`, `echo ${hook[0]}{n} >> log`]);
    await exec('-n', '2', '-p', 'n=1..2', ...hooks, 'echo [a,b] >> log');
    expect(words('log')).toBe('s1 p1 a p1 b p1 a p1 b c1 s2 p2 a p2 b p2 a p2 b c2');
  });

  it('keeps what a setup starts alive for the runs, and no longer', async () => {
    const { status } = await exec('--setup', 'sleep 600 & echo $! > pid', '--warmup', '1', 'kill -0 $(cat pid)');
    expect(status).toBe(0);
    await ended('pid');
  });

  it('makes rows of failed runs and hooks, and goes on', async () => {
    const { status, points } = await exec('-p', 'n=3,4,0', '--prepare', 'test {n} != 4', 'echo why >&2; exit {n}');
    expect(status).toBe(1);
    expect(points).toMatchObject([
      {
        status: 'error',
        wall: null,
        error: { phase: 'call', message: 'exit status 3: why (if that is no failure, use --accept-status 0,3)' },
      },
      { status: 'error', error: { phase: 'prepare' } },
      { status: 'ok' },
    ]);
  });

  it('stops the whole process group at a timeout', async () => {
    const { points } = await exec('--timeout', '2s', 'trap "" TERM; sleep 600 & echo $! > pid; wait');
    expect(points[0].status).toBe('timeout');
    await ended('pid');
  });

  it('finds the metrics at both ends of a long output, and says that it skipped the middle', async () => {
    const { points } = await exec('echo a=1; yes | head -c 5000000; echo b=2');
    expect(points[0]).toMatchObject({ metrics: { a: 1, b: 2 }, outputs: [{ length: 5_000_008 }] });
    expect(points[0].warnings.map(({ code }) => code)).toContain('long-output');
  });

  it.each(['SIGINT', 'SIGKILL'])('leaves nothing running after %s, and resumes with no run twice', async (signal) => {
    const hang =
      'if [ -e log ] && [ $(wc -l < log) = 3 ] && [ ! -e go ]; then echo $$ > new; mv new pid; sleep 600; fi';
    const args = ['-o', 'out', '-n', '3', `${hang}; echo [a,b] | tee -a log`];
    const first = sweepbench(['exec', ...args]);
    await vi.waitFor(() => read('pid'), PATIENCE);
    first.child.kill(signal);
    expect((await first).status).toBe(signal === 'SIGINT' ? 130 : null);
    await ended('pid');
    writeFileSync(join(folder, 'go'), '');
    appendFileSync(join(folder, 'out/sweep_0/sweepbench.runs.jsonl'), '{"file":"out_');
    await exec('-o', 'out', 'true');

    expect(await exec(...args, '--resume')).toMatchObject({ complete: true, points: [{ calls: 3 }, { calls: 3 }] });
    expect(words('log')).toBe('a b a b a b');
    expect(list('out')).toEqual(['sweep_0', 'sweep_1']);
    expect(read('out/sweep_0/sweepbench.runs.jsonl').trim().split('\n').map(JSON.parse)).toHaveLength(6);
  });

  it('refuses to resume when the file of values has changed', async () => {
    writeFileSync(join(folder, 'values'), 'a\n');
    await exec('-o', 'out', 'echo fromfile(values)');
    writeFileSync(join(folder, 'values'), 'b\n');
    const { status, stderr } = await exec('-o', 'out', '--resume', 'echo fromfile(values)');
    expect(status).toBe(2);
    expect(stderr).toContain('the parameters changed');
  });

  it('lets shards fill one folder, and merges their results', async () => {
    const shard = (i) =>
      exec('--sweep-dir', 'out', '--shard', `${i}/2`, '--save', `${i}.json`, '-n', '2', 'echo range(3)');
    await Promise.all([shard(1), shard(2)]);
    expect([0, 1, 2, 3, 4, 5].map((i) => words(`out/out_${i}.txt`)).join('')).toBe('012012');
    const merged = JSON.parse((await sweepbench(['merge', '1.json', '2.json', '--format', 'json'])).stdout);
    expect(merged).toMatchObject({ complete: true, points: [0, 1, 2].map((p0) => ({ params: { p0 } })) });
  });
});

describeWith('time', findExecutable(['gtime', 'time']) !== null, 'CPU time and peak memory of a command', () => {
  it('include its descendants, and neither an earlier command nor Node', PATIENCE, async () => {
    const work = 'const kept = Buffer.alloc(2e8, 1); while (process.cpuUsage().user < 3e5);';
    const { points, environments } = await exec(`"${process.execPath}" -e '${work}' | cat`, 'sleep 0.05');
    expect(points[0].memory.peak).toBeGreaterThan(2e8);
    expect(points[0].cpu.user).toBeGreaterThan(2.8e8);
    expect(points[1].memory.peak).toBeLessThan(2e7);
    expect(points[1].cpu).toBeNull();
    expect(environments[0].missing.cpu).toContain('too coarse');
  });
});
