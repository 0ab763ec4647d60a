// The ways in which people install the package, each in every runtime.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { findRuntime } from '../../src/node/load/find/runtimes.js';
import { describeWith } from './browsers.js';
import { TARBALL } from './installed.js';
import { NPM_INSTALL, userEnvironment } from './npm.js';
import { BROWSERS, createProject, PROCESS_RUNTIMES, ROOT, RUNTIMES } from './project.js';

const INSTALLING = { timeout: 900_000 };
const PROFILED = ['node', 'deno', 'chromium'];

/** TypeScript with an import of ours, and a file for another tool that nobody has installed. */
const FILES = {
  'src/sum.ts': `export function total(n: number): number {
    let sum = 0;
    for (let i = 1; i <= n; i++) sum += Math.round(Math.sqrt(i * i));
    return sum;
  }`,
  'sum.bench.ts': `import { defineBenchmark, range } from 'sweepbench';
    import { total } from './src/sum.ts';
    export default defineBenchmark({ name: 'sum', params: { n: range(1000, 1000) }, fn: ({ n }) => total(n) });`,
  'other.bench.mjs': `import { bench, run } from 'mitata'; bench('root', () => Math.sqrt(Math.random())); await run();`,
};
const NPM_FILES = { ...FILES, 'package.json': '{ "private": true }', '.gitignore': 'node_modules\n' };

const SCRIPT = `import { benchmark } from 'sweepbench';
  const { environments, points } = await benchmark({ fn: () => 7, runs: 2 });
  console.log(environments[0].runtime + ' ' + points[0].outputs[0]);`;

function call(cwd, command, ...args) {
  const env = { ...userEnvironment(), DENO_NO_UPDATE_CHECK: '1', GIT_CONFIG_GLOBAL: '/dev/null' };
  return execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
}

function commitAll(folder) {
  call(folder, 'git', 'init', '-q');
  call(folder, 'git', 'add', '.');
  call(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-qm', 'all');
}

/** Runs both files through the command's link, as a shell would find it. */
async function expectRunToWork(project, cli, runtimes = RUNTIMES) {
  const { points, environments, stderr } = await project.measure(`--runs 2 --runtime ${runtimes}`, { cli });
  expect(environments.map(({ runtime }) => runtime).sort(), stderr).toEqual(runtimes.toSorted());
  expect(points.map(({ status }) => status)).toEqual(runtimes.flatMap(() => ['ok', 'ok']));
  const sums = points.filter(({ benchmark }) => benchmark === 'sum').map(({ outputs }) => outputs[0]);
  expect(sums).toEqual(runtimes.map(() => 500_500));
  expect(stderr).not.toMatch(/bundle|Warning|Skipped/);
}

function expectScriptToWork(project, runtimes = PROCESS_RUNTIMES) {
  project.write('script.mjs', SCRIPT);
  for (const runtime of runtimes) {
    const args = runtime === 'deno' ? ['run', 'script.mjs'] : ['script.mjs'];
    expect(call(project.path('.'), findRuntime(runtime) ?? '', ...args)).toBe(`${runtime} 7\n`);
  }
}

const linkIn = (project) => project.path('node_modules/.bin/sweepbench');

describeWith(RUNTIMES.join(' or '), RUNTIMES.every(findRuntime), 'installed', () => {
  test('by npm, in a path with spaces and other letters: run, compare and profiles', INSTALLING, async () => {
    const project = createProject(NPM_FILES, 'größe 测试 (1)');
    const cli = linkIn(project);
    call(project.path('.'), 'npm', ...NPM_INSTALL, TARBALL);
    expect(await project.refusal('run --runtime chromium', { cli })).toMatch(/^.*npm install.*puppeteer-core\n$/);
    call(project.path('.'), 'npm', ...NPM_INSTALL, 'puppeteer-core@24');
    await expectRunToWork(project, cli);
    expectScriptToWork(project);

    const profiled = await project.measure(`sum.bench.ts --runs 2 --profile profiles --runtime ${PROFILED}`, { cli });
    for (const { profile } of profiled.points) expect(JSON.stringify(profile)).toContain('src/sum.ts');

    commitAll(project.path('.'));
    project.write('src/sum.ts', `${FILES['src/sum.ts']}\nexport const changed = total(1);`);
    const flags = `--runs 2 --processes 1 --format json --runtime ${RUNTIMES}`;
    const { stdout, stderr } = await project.run(`compare HEAD sum.bench.ts ${flags}`, { cli });
    expect(stdout, stderr).not.toBe('');
    const { rows } = JSON.parse(stdout);
    expect(rows.map((row) => [row.baselineNs, row.currentNs].map((ns) => typeof ns))).toEqual(
      RUNTIMES.map(() => ['number', 'number']),
    );
  });

  test('by pnpm', INSTALLING, async () => {
    const project = createProject(NPM_FILES);
    const pnpm = join(ROOT, 'node_modules', '.bin', 'pnpm');
    call(project.path('.'), pnpm, 'add', '--store-dir', project.path('../store'), TARBALL, 'puppeteer-core@24');
    await expectRunToWork(project, project.path('node_modules/sweepbench/dist/cli.js'));
    expect(call(project.path('.'), pnpm, 'exec', 'sweepbench', '--version')).toMatch(/^\d+\.\d+/);
    expectScriptToWork(project);
  });

  test('from a git URL, which builds from nothing', INSTALLING, async () => {
    const project = createProject(NPM_FILES);
    const source = project.path('../source');
    const files = call(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
    for (const file of files.filter((name) => name && existsSync(name))) cpSync(file, join(source, file));
    commitAll(source);
    call(project.path('.'), 'npm', ...NPM_INSTALL, `git+${pathToFileURL(source)}`, 'puppeteer-core@24');
    await expectRunToWork(project, linkIn(project));
    expectScriptToWork(project);
  });

  test('globally, for an npm project that lacks it and a Deno project with no package.json', INSTALLING, async () => {
    const project = createProject(NPM_FILES);
    const prefix = project.path('../global');
    call(project.path('.'), 'npm', ...NPM_INSTALL, '--global', '--prefix', prefix, TARBALL, 'puppeteer-core@24');
    const cli = join(prefix, 'bin', 'sweepbench');
    await expectRunToWork(project, cli);

    const denos = createProject({ ...FILES, 'deno.json': '{}' });
    await expectRunToWork(denos, cli, [...PROCESS_RUNTIMES, BROWSERS[0]]);
    const library = pathToFileURL(join(prefix, 'lib/node_modules/sweepbench/dist/index.js'));
    denos.write('deno.json', JSON.stringify({ imports: { sweepbench: library } }));
    await expectRunToWork(denos, cli, ['deno']);
    expectScriptToWork(denos, ['deno']);
    expect(['package.json', 'deno.lock', 'node_modules'].filter(denos.has)).toEqual([]);
  });
});
