// What real repositories do that a baseline must get right.
import { expect, it } from 'vitest';
import { until } from './project.js';
import { benchOf, costing, createRepository, manifest } from './repository.js';

const WORKSPACE = { 'package.json': manifest({ private: true }), 'pnpm-workspace.yaml': 'packages: [packages/*]\n' };

/** A repository whose working tree has version 2 of `engine`, and whose `main` has version 1. */
function upgraded(fields = {}, files = {}, manager = 'npm') {
  const repository = createRepository({ 'work.bench.js': benchOf('engine'), ...files });
  for (const version of [1, 2]) {
    const tarball = repository.pack('engine', `${version}.0.0`, version);
    repository.shell(`cp '${tarball}' .`);
    repository.write(
      'package.json',
      manifest({ ...fields, dependencies: { engine: `file:engine-${version}.0.0.tgz` } }),
    );
    repository.shell(`${manager} install`);
    if (version === 1) repository.commit();
  }
  return repository;
}

it("lends a workspace's member the package that only today's bench file needs", async () => {
  const repository = createRepository({
    ...WORKSPACE,
    'packages/a/package.json': manifest({ name: 'a' }),
    'packages/a/work.js': costing(1),
    'packages/a/work.bench.js': benchOf('./work.js'),
  });
  repository.shell('pnpm install');
  repository.commit();
  repository.shell(`pnpm --filter a add -D '${repository.pack('helper', '1.0.0', 1)}'`);
  repository.write('packages/a/work.js', costing(100));
  repository.write('packages/a/work.bench.js', `import 'helper'; ${benchOf('./work.js')}`);
  expect(await repository.compare(['main'])).toMatchObject({ status: 1, times: { work: [1, 100] } });
});

it.each([
  ['a patch', 'cat patches/* > node_modules/engine/index.js', 'patches/engine.patch'],
  ['a file that an install script names', 'cp tools/engine.js node_modules/engine/index.js', 'tools/engine.js'],
])('installs the baseline where only %s differs', async (_, postinstall, patch) => {
  const repository = createRepository({ 'work.bench.js': benchOf('engine'), [patch]: costing(1) });
  const dependencies = { engine: `file:${repository.pack('engine', '1.0.0', 1)}` };
  repository.write('package.json', manifest({ dependencies, scripts: { postinstall } }));
  repository.shell('npm install');
  repository.commit();
  repository.write(patch, costing(5));
  repository.shell('npm install');
  expect((await repository.compare(['main'])).times).toEqual({ work: [1, 5] });
});

it.each([
  [
    'a stale lockfile of another manager',
    {},
    { 'yarn.lock': '# yarn lockfile v1\n', 'pnpm-lock.yaml': "lockfileVersion: '9.0'\n" },
  ],
  ['a packageManager field', { packageManager: 'npm@10.0.0' }, { 'bun.lock': '{}' }],
  [
    'a prepare script that needs git',
    { scripts: { prepare: 'git config core.hooksPath hooks && git rev-parse HEAD && test -d .git/hooks' } },
    {},
  ],
  [
    'an ignored .npmrc',
    { scripts: { preinstall: 'grep -q acme .npmrc' } },
    { '.gitignore': 'node_modules\n.npmrc\n', '.npmrc': '@acme:registry=http://127.0.0.1:9/\n' },
  ],
])('installs the baseline in a project with %s', async (_, fields, files) => {
  const repository = upgraded(fields, files);
  const before = repository.snapshot();
  expect(await repository.compare(['main'])).toMatchObject({
    times: { work: [1, 2] },
    stderr: expect.stringContaining('npm ci'),
  });
  expect(repository.snapshot()).toEqual(before);
});

it("does not take an injected member of a workspace from the user's install", async () => {
  const repository = createRepository({
    ...WORKSPACE,
    'package.json': manifest({ dependencies: { lib: 'workspace:*' }, dependenciesMeta: { lib: { injected: true } } }),
    'packages/lib/package.json': manifest({ name: 'lib', main: 'index.js' }),
    'packages/lib/index.js': costing(1),
    'work.bench.js': benchOf('lib'),
  });
  repository.shell('pnpm install');
  repository.commit();
  repository.write('packages/lib/index.js', costing(2));
  repository.shell('rm -r node_modules; pnpm install');
  expect((await repository.compare(['main'])).times).toEqual({ work: [1, 2] });
});

it.each(['npm', 'pnpm'])("keeps %s's install for the next run, with what its scripts made", async (manager) => {
  const scripts = { prepare: 'mkdir -p dist && echo "export * from \'engine\'" > dist/clock.js' };
  const repository = upgraded({ scripts }, { 'work.bench.js': benchOf('./dist/clock.js') }, manager);
  const runs = [await repository.compare(['main']), await repository.compare(['main'])];
  expect(runs.map(({ times, stderr }) => [times.work, stderr.includes('Installing')])).toEqual([
    [[1, 2], true],
    [[1, 2], false],
  ]);
});

it('installs with --install, shows the first error of a failure, and ends on Ctrl-C', async () => {
  const repository = upgraded();
  const own = `mkdir -p node_modules/engine && echo 'exports.cost = 7' > node_modules/engine/index.js`;
  expect((await repository.compare(['main', '--install', own])).times).toEqual({ work: [7, 2] });
  repository.write(
    'package.json',
    manifest({ dependencies: { absent: `file:${repository.pack('absent', '1.0.0', 1)}` } }),
  );
  repository.commit();
  const message = await repository.refusal(['compare', 'main', '--install', 'npm ci']);
  expect(message).toMatch(/Missing: absent/);
  expect(message).not.toMatch(/--install-strategy/);
  const run = repository.start([
    'compare',
    'main',
    '--install',
    `trap '' INT TERM; touch '${repository.path('../started')}'; sleep 600`,
  ]);
  await until(() => repository.has('../started'));
  run.signal('SIGINT');
  expect((await run.ended).status).toBe(130);
  await repository.expectNothingLeft();
});

it.each(['npm', 'pnpm'])('gives a build the packages of %s at real paths in its own copy', async (manager) => {
  const repository = upgraded({}, { 'work.bench.js': benchOf('./dist/work.js') }, manager);
  repository.commit();
  repository.write('node_modules/.made/by-build', 'mine');
  const build =
    'case "$(realpath node_modules/engine)" in "$PWD"/*) echo built > node_modules/.made/by-build; mkdir dist; cp node_modules/engine/index.js dist/work.js;; *) exit 1;; esac';
  const before = repository.snapshot();
  expect((await repository.compare(['main', '--build', build])).times).toEqual({ work: [2, 2] });
  expect(repository.snapshot()).toEqual(before);
});

it("gives --with the peers of a workspace's member", async () => {
  const repository = createRepository({
    ...WORKSPACE,
    'packages/a/package.json': manifest({ name: 'a' }),
    'packages/a/work.bench.js': benchOf('plugin'),
  });
  repository.shell(
    `pnpm --filter a add '${repository.pack('host', '1.0.0', 3)}' '${repository.pack('plugin', '2.0.0', 2)}'`,
  );
  repository.write(
    '../packed/package/package.json',
    manifest({ name: 'plugin', main: 'index.js', peerDependencies: { host: '*' } }),
  );
  repository.write('../packed/package/index.js', "export { cost } from 'host';");
  repository.shell('tar -czf ../packed/plugin-1.0.0.tgz -C ../packed package');
  expect(await repository.compare(['--with', 'plugin@../packed/plugin-1.0.0.tgz'])).toMatchObject({
    times: { work: [3, 2] },
    sides: { baseline: 'plugin 1.0.0', current: 'plugin 2.0.0' },
  });
});

it("fetches what a shallow submodule lacks, and not into the user's repository", async () => {
  const library = createRepository({ 'work.js': costing(1) });
  const repository = createRepository({ 'work.bench.js': benchOf('./library/work.js') });
  const add = () =>
    repository.shell(
      `git -c protocol.file.allow=always submodule add -q --depth 1 'file://${library.path('.')}' library`,
    );
  add();
  repository.commit();
  library.write('work.js', costing(2));
  library.commit();
  repository.shell('git rm -qf library; rm -rf .git/modules');
  add();
  const before = repository.snapshot();
  expect((await repository.compare(['main'])).times).toEqual({ work: [1, 2] });
  expect(repository.snapshot()).toEqual(before);
});

it('fetches only the sparse files that a blobless clone lacks, at once and into its own copy', async () => {
  const others = Array.from({ length: 20 }, (_, i) => [`other/${i}`, `${i}`]);
  const origin = createRepository({
    ...Object.fromEntries(others),
    'pkg/work.js': costing(1),
    'pkg/note': '1',
    'pkg/work.bench.js': benchOf('./work.js'),
  });
  origin.write('pkg/work.js', costing(2));
  origin.write('pkg/note', '2');
  origin.commit();
  origin.shell(
    'git config uploadpack.allowFilter true; git clone -q --filter=blob:none --sparse "file://$PWD" ../clone; git -C ../clone sparse-checkout set pkg',
  );
  const objects = () => origin.shell('find ../clone/.git -type f | sort');
  const before = objects();
  const shell = `cd ../clone && GIT_TRACE='${origin.path('../trace')}' "$@" --build 'test ! -e other'`;
  expect((await origin.compare(['HEAD^'], { shell })).times).toEqual({ work: [1, 2] });
  expect(origin.read('../trace').match(/built-in: git fetch/g)).toHaveLength(1);
  expect(objects()).toBe(before);
});

it("shows the project's paths in the profiles of built sides", async () => {
  const work = (steps) =>
    `export function work() { let sum = 0; for (let i = 0; i < ${steps}; i++) sum += Math.sqrt(i); return sum; }`;
  const repository = createRepository({
    'work.js': work(1e4),
    'work.bench.js': "import { work } from './work.js'; export default { fn: work };",
  });
  repository.write('work.js', work(1e5));
  const { stdout } = await repository.run('compare main --build true --profile out --format json --max-time 300');
  expect(JSON.parse(stdout).rows[0].causes[0]).toMatchObject({ name: 'work', file: 'work.js' });
  const urls = repository.shell('grep -oh "file://[^\\"]*work.js" out/*').trim().split('\n');
  expect([...new Set(urls)].map(decodeURI)).toEqual([`file://${repository.path('work.js')}`]);
});
