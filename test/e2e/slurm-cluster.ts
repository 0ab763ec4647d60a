import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll } from 'vitest';
import { findExecutable } from '../../src/node/load/find/runtimes.js';
import { until } from './project.js';

const locate = (name) => findExecutable([name, `/usr/sbin/${name}`]);

/** The daemons must run as root. */
export const hasSlurm = ['munged', 'slurmctld', 'slurmd', 'sbatch'].every(locate) && process.getuid?.() === 0;

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

function configuration(folder, [controller, ...nodes]) {
  const lines = [
    'ClusterName=test',
    'SlurmctldHost=localhost(127.0.0.1)',
    `SlurmctldPort=${controller}`,
    `SlurmUser=${userInfo().username}`,
    `AuthInfo=socket=${folder}/munge.sock`,
    'CommunicationParameters=NoCtldInAddrAny,NoInAddrAny',
    'ProctrackType=proctrack/linuxproc',
    'TaskPlugin=task/none',
    'MpiDefault=none',
    'MailProg=/bin/true',
    'SelectType=select/cons_tres',
    'SelectTypeParameters=CR_CPU',
    'SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1',
    'JobRequeue=0',
    'MaxArraySize=3',
    `StateSaveLocation=${folder}/state`,
    `SlurmdSpoolDir=${folder}/spool-%n`,
    `SlurmctldPidFile=${folder}/ctld.pid`,
    `SlurmdPidFile=${folder}/d-%n.pid`,
    ...nodes.map((port, i) => `NodeName=n${i + 1} NodeHostname=localhost NodeAddr=127.0.0.1 Port=${port} CPUs=1`),
    'PartitionName=main Nodes=ALL Default=YES State=UP',
  ];
  return `${lines.join('\n')}\n`;
}

/** Starts a cluster of two nodes, with one task each and arrays of three, on loopback in a scratch folder. */
export async function startCluster() {
  const folder = mkdtempSync(join(tmpdir(), 'slurm-'));
  chmodSync(folder, 0o755);
  mkdirSync(join(folder, 'state'));
  const env = { SLURM_CONF: join(folder, 'slurm.conf') };
  writeFileSync(env.SLURM_CONF, configuration(folder, await freePorts(3)));
  const options = { env: { ...process.env, ...env }, cwd: folder };
  const call = (name, ...args) =>
    execFileSync(locate(name), args, { ...options, encoding: 'utf8', stdio: 'pipe' }).trim();
  const daemons = [];
  const daemon = (name, ...args) => {
    const child = spawn(locate(name), args, { ...options, stdio: 'ignore' });
    daemons.push([child, once(child, 'exit')]);
  };
  const stop = async () => {
    for (const [child, exited] of daemons.reverse()) {
      child.kill('SIGTERM');
      await exited;
    }
    rmSync(folder, { recursive: true, force: true });
  };

  try {
    call('mungekey', '--create', `--keyfile=${folder}/key`);
    const files = {
      'key-file': 'key',
      socket: 'munge.sock',
      'pid-file': 'munge.pid',
      'log-file': 'munge.log',
      'seed-file': 'seed',
    };
    daemon(
      'munged',
      '--foreground',
      '--force',
      ...Object.entries(files).map(([flag, name]) => `--${flag}=${folder}/${name}`),
    );
    await until(() => existsSync(`${folder}/munge.sock`));
    daemon('slurmctld', '-D', '-c');
    for (const node of ['n1', 'n2']) daemon('slurmd', '-D', '-N', node);
    await until(() => call('sinfo', '-h', '-o', '%t %D') === 'idle 2');
  } catch (error) {
    await stop();
    throw error;
  }
  return { env, call, stop };
}

/** A cluster for the tests of one suite, whose queue is emptied after each. */
export function useCluster() {
  const cluster = { queue: () => cluster.call('squeue', '-h', '-o', '%i') };
  beforeAll(async () => {
    Object.assign(cluster, await startCluster());
  });
  afterEach(async () => {
    cluster.call('scancel', '--partition=main');
    await until(() => cluster.queue() === '');
  });
  afterAll(() => cluster.stop?.());
  return cluster;
}
