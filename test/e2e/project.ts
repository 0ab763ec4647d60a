import { execFileSync, spawn } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, vi } from 'vitest';
import { findRuntime } from '../../src/node/load/find/runtimes.js';
import { describeWith } from './browsers.js';
import { entry } from './installed.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = entry('cli.js');
export const PROCESS_RUNTIMES = ['node', 'deno', 'bun'];
export const BROWSERS = ['chromium', 'firefox', 'webkit'];
export const RUNTIMES = [...PROCESS_RUNTIMES, ...BROWSERS];

/** A project lies outside this repository, so it is told where the runtimes are. */
const SETTINGS = Object.fromEntries(
  RUNTIMES.map((name) => [`SWEEPBENCH_${name.toUpperCase()}`, findRuntime(name) ?? '']),
);

export function describeInEach(runtimes, title, body) {
  for (const name of runtimes) describeWith(name, findRuntime(name) !== null, `${title} in ${name}`, () => body(name));
}

export function until(condition) {
  return vi.waitUntil(condition, { timeout: 150_000, interval: 25 });
}

/** The processes that are alive, with their parents and command lines. */
function listProcesses() {
  return execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,stat=,args='], { encoding: 'utf8' })
    .split('\n')
    .map((line) => /^\s*(\d+)\s+(\d+)\s+[^Z\s]\S*\s+(.*)/.exec(line))
    .filter(Boolean)
    .map(([, pid, parent, args]) => ({ pid: +pid, parent: +parent, args }));
}

export function descendantsOf(pid, all = listProcesses()) {
  return all.filter(({ parent }) => parent === pid).flatMap((child) => [child, ...descendantsOf(child.pid, all)]);
}

/** A user's folder, with a space in its path and a temporary folder of its own. It goes when the test ends. */
export function createProject(files = {}, name = 'my project') {
  const base = mkdtempSync(join(tmpdir(), 'e2e-'));
  const [folder, temporary] = [join(base, name), join(base, 't')];
  const running = new Set();
  for (const path of [folder, temporary]) mkdirSync(path);
  onTestFinished(() => {
    for (const child of running) child.kill('SIGKILL');
    rmSync(base, { recursive: true, force: true, maxRetries: 5 });
  });

  const project = {
    path: (name) => join(folder, name),
    has: (name) => existsSync(project.path(name)),
    read: (name) => readFileSync(project.path(name), 'utf8'),
    json: (name) => JSON.parse(project.read(name)),
    write(name, text) {
      mkdirSync(dirname(project.path(name)), { recursive: true });
      writeFileSync(project.path(name), text);
    },
    /** Starts the command as a shell does, in a process group of its own. `shell` is a script that runs it as "$@". */
    start(args, { env, shell, cli = CLI, node = process.execPath } = {}) {
      const words = [node, cli, ...(Array.isArray(args) ? args : args.split(' '))];
      const [program, ...rest] = shell ? ['bash', '-c', shell, 'bash', ...words] : words;
      const child = spawn(program, rest, {
        cwd: folder,
        detached: true,
        env: {
          ...process.env,
          ...SETTINGS,
          NO_COLOR: '',
          FORCE_COLOR: '',
          TMPDIR: temporary,
          XDG_CACHE_HOME: join(base, 'caches'),
          ...env,
        },
      });
      const run = { pid: child.pid, stdout: '', stderr: '', signal: (name) => process.kill(-child.pid, name) };
      for (const name of ['stdout', 'stderr'])
        child[name].setEncoding('utf8').on('data', (text) => Object.assign(run, { [name]: run[name] + text }));
      running.add(child);
      run.ended = new Promise((resolve) => child.on('close', (status) => resolve({ ...run, status })));
      return run;
    },
    run: (args, options) => project.start(args, options).ended,
    /** Runs `sweepbench run`, and adds the result that it printed. */
    async measure(args, options) {
      const run = await project.run(`run --format json ${args}`.trim(), options);
      expect(run.stdout, run.stderr).not.toBe('');
      return { ...run, ...JSON.parse(run.stdout) };
    },
    /** Runs a command that must be refused with a message alone, and returns the message. */
    async refusal(args, options) {
      const { status, stdout, stderr } = await project.run(args, options);
      expect({ status, stdout }, stderr).toEqual({ status: 2, stdout: '' });
      expect(stderr).not.toMatch(/^\s+at /m);
      return stderr;
    },
    /** Waits until no temporary file is left, no process that uses one, and none of `started`. */
    async expectNothingLeft(started = []) {
      const isOurs = ({ pid, args }) => args.includes(temporary) || started.some((other) => other.pid === pid);
      const left = () => [...readdirSync(temporary), ...listProcesses().filter(isOurs)];
      await expect.poll(left, { timeout: 30_000, interval: 100 }).toEqual([]);
    },
  };
  for (const [name, text] of Object.entries(files)) project.write(name, text);
  return project;
}

/** Each point's status by its case. */
export function statusesOf({ points }) {
  return Object.fromEntries(points.map((point) => [point.case, point.status]));
}
