import { execFileSync } from 'node:child_process';
import { lstatSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect } from 'vitest';
import { createProject, ROOT } from './project.js';

/** A bench file on a simulated clock: a call takes exactly as many milliseconds as the `cost` that it imports. */
export const benchOf = (specifier, name = 'work') => `import { cost } from '${specifier}';
  let nowNs = 0;
  export default { name: '${name}', runs: 3, host: { now: () => nowNs }, fn() { nowNs += cost * 1e6; } };`;

export const costing = (ms) => `export const cost = ${ms};\n`;

export const manifest = (fields) => JSON.stringify({ name: 'app', version: '1.0.0', type: 'module', ...fields });

/** A project that is a git repository, with its files committed to `main`. */
export function createRepository(files) {
  const project = createProject({ '.gitignore': 'node_modules\ndist\n', 'package.json': manifest(), ...files });
  const caches = project.path('../caches');
  const env = {
    PATH: [join(ROOT, 'node_modules', '.bin'), process.env.PATH].join(delimiter),
    GIT_CONFIG_GLOBAL: '/dev/null',
    YARN_CACHE_FOLDER: join(caches, 'yarn'),
    BUN_INSTALL_CACHE_DIR: join(caches, 'bun'),
    npm_config_store_dir: join(caches, 'pnpm'),
    npm_config_update_notifier: 'false',
    npm_config_audit: 'false',
    npm_config_frozen_lockfile: 'false',
  };
  const shell = (script) =>
    execFileSync('bash', ['-ec', script], {
      cwd: project.path('.'),
      env: { ...process.env, ...env },
      encoding: 'utf8',
      stdio: 'pipe',
    });
  const repository = {
    ...project,
    shell,
    commit: () => shell('git add -A; git -c user.name=A -c user.email=a@example.com commit -qm change'),
    /** Packs a version of a package that exports a `cost`, and returns the tarball's path. */
    pack(name, version, ms) {
      project.write('../packed/package/package.json', manifest({ name, version, main: 'index.js' }));
      project.write('../packed/package/index.js', costing(ms));
      shell(`tar -czf ../packed/${name}-${version}.tgz -C ../packed package`);
      return project.path(`../packed/${name}-${version}.tgz`);
    },
    /** Compares in one pair of processes, which is enough for exact times. `times` are each row's, in milliseconds. */
    async compare(args, options) {
      const run = await project.run(['compare', ...args, '--processes', '1', '--format', 'json'], { env, ...options });
      expect(run.stdout, run.stderr).not.toBe('');
      const comparison = JSON.parse(run.stdout);
      const ms = (ns) => ns && Math.round(ns / 1e6);
      const times = Object.fromEntries(
        comparison.rows.map((row) => [row.benchmark, [ms(row.baselineNs), ms(row.currentNs)]]),
      );
      return { ...run, ...comparison, times };
    },
    /** Every file of the project and of git's, with its contents and when it was written. */
    snapshot: () => snapshotOf(project.path('.')),
  };
  shell('git init -q -b main');
  repository.commit();
  return repository;
}

function snapshotOf(path) {
  const found = lstatSync(path);
  if (found.isSymbolicLink()) return readlinkSync(path);
  if (found.isFile()) return `${found.mtimeMs} ${readFileSync(path, 'latin1')}`;
  return Object.fromEntries(readdirSync(path).map((name) => [name, snapshotOf(join(path, name))]));
}
