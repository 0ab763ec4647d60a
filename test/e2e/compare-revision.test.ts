import { expect, it } from 'vitest';
import { createProject, until } from './project.js';
import { benchOf, costing, createRepository, manifest } from './repository.js';

const SOURCES = { 'src/work.js': costing(1), 'bench/work.bench.js': benchOf('../src/work.js') };
const BUILT = {
  'package.json': manifest({ scripts: { build: 'mkdir -p dist && cp src/work.js dist/' } }),
  'src/work.js': costing(1),
  'work.bench.js': benchOf('./dist/work.js'),
};

it('measures uncommitted changes against a revision, with one verdict for all files, and touches nothing', async () => {
  const repository = createRepository({
    ...SOURCES,
    '.gitattributes': 'src export-ignore\n',
    'src/other.js': costing(5),
    'bench/other.bench.js': benchOf('../src/other.js', 'other'),
  });
  repository.write('src/work.js', costing(7));
  repository.shell('git -c user.name=A -c user.email=a@example.com stash -q');
  repository.write('src/work.js', costing(3));
  repository.shell('git add -A');
  repository.write('src/work.js', costing(2));
  const before = repository.snapshot();
  expect(await repository.compare(['main'])).toMatchObject({
    status: 1,
    outcome: 'failed',
    times: { other: [5, 5], work: [1, 2] },
  });
  expect(repository.snapshot()).toEqual(before);
  await repository.expectNothingLeft();
});

it('leaves nothing behind when it is killed', async () => {
  const repository = createRepository(SOURCES);
  const before = repository.snapshot();
  const run = repository.start(['compare', 'main', '--build', `touch '${repository.path('../started')}'; sleep 600`]);
  await until(() => repository.has('../started'));
  process.kill(run.pid, 'SIGKILL');
  await repository.expectNothingLeft();
  expect(repository.snapshot()).toEqual(before);
});

it("runs today's bench files on both sides, and takes what the baseline cannot run for added", async () => {
  const repository = createRepository(SOURCES);
  repository.write('bench/work.bench.js', benchOf('../src/work.js', 'renamed'));
  repository.write('src/fresh.js', costing(4));
  repository.write('bench/fresh.bench.js', benchOf('../src/fresh.js', 'fresh'));
  repository.write('src/work.js', `${costing(1)} export const later = () => 6;`);
  repository.write(
    'bench/later.bench.js',
    benchOf('x', 'later')
      .replace("{ cost } from 'x'", "* as work from '../src/work.js'")
      .replace('cost *', 'work.later() *'),
  );
  const { status, outcome, times, rows } = await repository.compare(['main', '--strict']);
  expect({ status, outcome, times }).toEqual({
    status: 0,
    outcome: 'passed',
    times: { fresh: [null, 4], later: [null, 6], renamed: [1, 1] },
  });
  expect(rows.map((row) => row.verdict)).toEqual(['added', 'added', 'same']);
});

it('passes the change that adds the first bench file, but not one after which no old benchmark runs', async () => {
  const repository = createRepository({});
  for (const [name, text] of Object.entries(SOURCES)) repository.write(name, text);
  expect(await repository.compare(['main'])).toMatchObject({
    status: 0,
    outcome: 'passed',
    times: { work: [null, 1] },
  });
  repository.commit();
  repository.shell('git mv src/work.js src/moved.js');
  repository.write('bench/work.bench.js', benchOf('../src/moved.js'));
  expect(await repository.compare(['main'])).toMatchObject({ status: 3, outcome: 'inconclusive', passed: false });
});

it('keeps the benchmarks of different files apart where they have one name', async () => {
  const repository = createRepository(SOURCES);
  repository.write('src/a.js', costing(9));
  repository.write('bench/a.bench.js', benchOf('../src/a.js'));
  expect((await repository.compare(['main'])).times).toEqual({
    'work (bench/a.bench.js)': [null, 9],
    'work (bench/work.bench.js)': [1, 1],
  });
});

it('works from a subfolder, on the bench files there', async () => {
  const repository = createRepository({ ...SOURCES, 'elsewhere.bench.js': 'throw new Error("loaded")' });
  repository.write('src/work.js', costing(2));
  const { times } = await repository.compare(['--base', 'HEAD'], { shell: 'cd bench && "$@"' });
  expect(times).toEqual({ work: [1, 2] });
});

it("builds both sides with --build, and leaves the user's own built files alone", async () => {
  const repository = createRepository(BUILT);
  repository.shell('npm run build');
  repository.write('src/work.js', costing(2));
  const before = repository.snapshot();
  expect(await repository.compare(['main'])).toMatchObject({
    status: 3,
    reasons: [expect.stringMatching(/dist.work\.js.*--build/)],
  });
  expect(await repository.compare(['main', '--build', 'npm run build'])).toMatchObject({
    status: 1,
    times: { work: [1, 2] },
  });
  expect(await repository.refusal(['compare', 'main', '--build', 'echo no compiler; exit 7'])).toMatch(
    /building the baseline failed.*status 7\nno compiler/,
  );
  expect(repository.snapshot()).toEqual(before);
});

it('says so where both sides import one built file', async () => {
  const repository = createRepository(BUILT);
  repository.shell('npm run build');
  repository.write('work.bench.js', benchOf(repository.path('dist/work.js')));
  repository.shell('git add -f dist');
  repository.commit();
  expect(await repository.compare(['main'])).toMatchObject({
    status: 3,
    reasons: [expect.stringContaining('compared with itself')],
  });
  expect((await repository.run('compare main --format csv')).stderr).toContain('compared with itself');
  repository.write('work.bench.js', BUILT['work.bench.js']);
  repository.write('src/work.js', costing(2));
  expect((await repository.compare(['main'])).warnings).toEqual([expect.stringMatching(/same on both sides.*--build/)]);
});

it('runs the bench files that each side builds, not a stale one', async () => {
  const repository = createRepository({
    'package.json': manifest({ scripts: { build: 'mkdir -p dist && cat src/work.js src/rest > dist/work.bench.js' } }),
    'src/work.js': costing(1),
    'src/rest': benchOf('').replace(/^import .*/, ''),
  });
  repository.write('src/work.js', costing(7));
  repository.shell('npm run build');
  repository.write('src/work.js', costing(2));
  expect((await repository.compare(['main', '--build', 'npm run build'])).times).toEqual({ work: [1, 2] });
});

it("takes a submodule at the revision's commit", async () => {
  const library = createRepository({ 'work.js': costing(1) });
  const repository = createRepository({ 'work.bench.js': benchOf('./library/work.js') });
  repository.shell(`git -c protocol.file.allow=always submodule add -q '${library.path('.')}' library`);
  repository.commit();
  repository.write('library/work.js', costing(2));
  expect((await repository.compare(['main'])).times).toEqual({ work: [1, 2] });
});

it('says what to do about a revision that it does not have', async () => {
  const repository = createRepository(SOURCES);
  repository.shell(
    'git checkout -qb feature; git clone -q --depth 1 "file://$PWD" ../shallow; git clone -q . ../whole',
  );
  const inClone = (name) => ({ shell: `cd ../${name} && "$@"` });
  expect(await repository.refusal('compare mian')).toMatch(/"mian" is no revision.*git fetch/);
  expect(await repository.refusal('compare main', inClone('whole'))).toContain('did you mean origin/main?');
  expect(await repository.refusal('compare origin/main', inClone('shallow'))).toMatch(
    /shallow.*git fetch --depth 1 origin main,.*fetch-depth: 0/,
  );
  repository.shell('git -C ../shallow fetch -q --depth 1 origin main');
  expect((await repository.compare(['FETCH_HEAD'], inClone('shallow'))).outcome).toBe('passed');
  expect(await createProject(SOURCES).refusal('compare main')).toContain('inside a git repository');
});
