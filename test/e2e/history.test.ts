import { describe, expect, it } from 'vitest';
import { createProject, until } from './project.js';
import { benchOf, createRepository } from './repository.js';

const BENCH = benchOf('./lib.js');
const library = (ms, rest = '') => `export const cost = ${ms};\n${rest}`;

/** A repository with a commit for each entry, which is its subject and the files that it writes. */
function repositoryOf(first, commits) {
  const repository = createRepository(first);
  repository.add = (subject, files) => {
    for (const [name, text] of Object.entries(files)) repository.write(name, text);
    repository.shell(`git add -A; git -c user.name=A -c user.email=a@example.com commit -qm '${subject}'`);
  };
  repository.search = async (args, options) => {
    const run = await repository.run(
      typeof args === 'string' ? `${args} --format json` : [...args, '--format', 'json'],
      options,
    );
    expect(run.stdout, run.stderr).not.toBe('');
    const history = JSON.parse(run.stdout);
    const subjectOf = (hash) => history.commits.find((commit) => commit.hash === hash).subject;
    const found = history.steps.map(
      (step) => `${step.benchmark} ${step.commits.map(subjectOf)} ${step.ratio.toFixed(1)}`,
    );
    return { ...run, ...history, found, skipped: history.commits.flatMap((one) => (one.skipped ? one.subject : [])) };
  };
  for (const [subject, files] of commits) repository.add(subject, files);
  return repository;
}

const STORY = [
  ['docs', { 'README.md': 'Words.' }],
  ['slow', { 'lib.js': library(30) }],
  ['comment', { 'lib.js': library(30, '// A comment.') }],
  ['broken', { 'lib.js': 'export const cost = ;' }],
  ['mended', { 'lib.js': library(30) }],
  ['fast', { 'lib.js': library(15) }],
];

describe('history', () => {
  it("runs today's bench file over the commits, names the steps, and only reads the repository", async () => {
    const repository = repositoryOf({ 'lib.js': library(10) }, STORY);
    repository.write('a.bench.js', BENCH);
    const before = repository.snapshot();
    const { status, found, skipped, commits, series } = await repository.search(
      'history HEAD~6..HEAD --save ../h.html',
    );
    expect([status, found, skipped]).toEqual([0, ['work slow 3.0', 'work fast 0.5'], ['broken']]);
    expect(commits.map(({ hash }) => hash).join('\n')).toBe(repository.shell('git rev-list --reverse HEAD').trim());
    expect(commits[4].skipped).toMatch(/^lib.js:1/);
    expect(series[0].levels.map(({ timeNs }) => Math.round(timeNs / 1e6))).toEqual([10, 30, 15]);
    expect(repository.read('../h.html')).toContain('2 steps (1 slower, 1 faster) at 2 commits; 1 skipped.');
    expect(repository.snapshot()).toEqual(before);
    await repository.expectNothingLeft();
  });

  it('loses nothing to kill -9, and measures only what is new in a longer range', async () => {
    const noting = `import { appendFileSync } from 'node:fs';\n${BENCH.replace('fn()', "setup: () => appendFileSync('../seen', cost + ' ') ?? 1, fn()")}`;
    const commits = [20, 40, 80].map((ms) => [`to ${ms}`, { 'lib.js': library(ms) }]);
    const repository = repositoryOf({ 'lib.js': library(10), 'a.bench.js': noting }, commits);
    const seen = () => [...new Set(repository.read('../seen').trim().split(' '))].sort();
    const killed = repository.start('history HEAD~3..HEAD --save ../h.json');
    await until(() => repository.has('../seen') && seen().includes('40'));
    killed.signal('SIGKILL');
    await killed.ended;
    await repository.expectNothingLeft();
    repository.write('../seen', '');
    expect((await repository.search('history HEAD~3..HEAD --save ../h.json --resume')).found).toHaveLength(3);
    expect(seen()).not.toContain('10');

    repository.add('to 99', { 'lib.js': library(999) });
    repository.write('../seen', '');
    expect((await repository.search('history HEAD~4 --save ../h.json --resume')).found).toHaveLength(4);
    expect(seen()).toEqual(['80', '999']);
    repository.write('a.bench.js', BENCH);
    expect(await repository.refusal('history HEAD~4 --save ../h.json --resume')).toContain('its bench files changed');
  });

  it('follows first parents, builds the same sources once, and skips a commit that does not build', async () => {
    const files = { 'src.js': library(10), 'bench/a.bench.js': benchOf('../dist/lib.js') };
    const repository = repositoryOf(files, [['docs', { 'README.md': 'Words.' }]]);
    repository.shell('git checkout -qb side');
    repository.add('on the side', { 'src.js': library(30) });
    repository.shell(
      'git checkout -q main; git -c user.name=A -c user.email=a@example.com merge -q --no-ff side -m merged',
    );
    repository.add('unbuildable', { 'src.js': 'nonsense' });
    const build = ['--build', 'grep -q cost src.js && mkdir dist && cp src.js dist/lib.js'];
    const { found, skipped, stderr, commits } = await repository.search(['history', 'HEAD~3..', ...build]);
    expect([found, skipped, commits.length]).toEqual([['work merged 3.0'], ['unbuildable'], 4]);
    expect(stderr.match(/^Building/gm)).toHaveLength(3);

    const unbuilt = await repository.search('history HEAD~3..');
    expect([unbuilt.status, unbuilt.warnings.join()]).toEqual([3, expect.stringContaining('--build')]);
  });

  it('starts a point at the commit that makes it possible, with the helpers of its folder', async () => {
    const commits = [
      ['feature', { 'new.js': library(10) }],
      ['slow', { 'new.js': library(20), 'bench/input.js': "export * from '../new.js';" }],
    ];
    const repository = repositoryOf({ 'lib.js': library(10), 'a.bench.js': BENCH }, commits);
    repository.write('bench/b.bench.js', benchOf('./input.js', 'new'));
    const { found, skipped, series, commits: all } = await repository.search('history HEAD~2');
    expect([found, skipped]).toEqual([['new slow 2.0'], []]);
    expect(series.map(({ levels }) => levels[0].from)).toEqual([all[0].hash, all[1].hash]);
  });

  it('installs one lockfile once, follows a file that the last commit breaks, and ends where a definition stops itself', async () => {
    const stopping = BENCH.replace("name: 'work'", "name: 'stopping', signal: AbortSignal.abort()");
    const files = {
      'lib.js': library(10),
      'other.js': library(10),
      'a.bench.js': BENCH,
      'b.bench.js': benchOf('./other.js', 'other'),
    };
    const repository = repositoryOf(files, [
      ['slow', { 'other.js': library(20) }],
      ['breaking', { 'other.js': '}' }],
    ]);
    const { found, stderr } = await repository.search(['history', 'HEAD~2', '--install', 'mkdir -p node_modules']);
    expect([found, stderr.match(/^Installing/gm).length]).toEqual([['other slow 2.0'], 1]);
    repository.write('a.bench.js', stopping);
    expect(await repository.search('history HEAD~2 a.bench.js --all')).toMatchObject({ status: 3, steps: [] });
  });

  it('lists its plan, and refuses a range that is none', async () => {
    const repository = repositoryOf({ 'lib.js': library(10), 'a.bench.js': BENCH }, STORY.slice(0, 2));
    expect((await repository.run('history HEAD~2 --dry-run')).stdout).toMatch(/^work\n1 point over 2 commits/);
    expect(await repository.refusal('history HEAD..HEAD~2')).toContain('name the older one first');
    expect(await repository.refusal('history HEAD~2...HEAD')).toContain('needs a range such as');
    expect(await repository.refusal('history v9..HEAD')).toContain('"v9" is no revision');
    expect(await repository.refusal('bisect HEAD~2 --resume')).toContain('--resume needs --save');
    expect(await createProject().refusal('bisect main')).toContain('inside a git repository');
  });
});

describe('bisect', () => {
  it('names the commit against its parent, past one that is broken', async () => {
    const repository = repositoryOf({ 'lib.js': library(10), 'a.bench.js': BENCH }, STORY);
    const { status, stdout } = await repository.run('bisect HEAD~6 HEAD~1 a.bench.js');
    expect([status, stdout]).toEqual([0, expect.stringMatching(/\+200% .* [0-9a-f]{7} slow\n/)]);
    expect(await repository.search('bisect HEAD~4')).toMatchObject({ status: 0, steps: [] });
  });

  it('names the function with --profile, and the commit that allocates more', async () => {
    const spinning = (name) =>
      `function ${name}(n) { let x = n; for (let i = 0; i < n; i++) x = (Math.imul(x, 69069) + 1) | 0; return x; }`;
    const libraryOf = (body) => ({
      'lib.js': `${spinning('usual')}\n${spinning('added')}\nexport const work = () => ${body};`,
    });
    const bench = "import { work } from './lib.js'; export default { name: 'work', fn: work };";
    const repository = repositoryOf({ ...libraryOf('usual(2e4)'), 'a.bench.js': bench }, [
      ['slow', libraryOf('[usual(2e4) + added(2e5), new Array(500).fill(0)]')],
      ['docs', { 'README.md': 'Words.' }],
    ]);
    const { steps, allocationSteps } = await repository.search(
      'bisect HEAD~2 --profile ../p --allocation-threshold 10%',
    );
    expect(steps[0].causes[0]).toMatchObject({ name: 'added', file: 'lib.js', line: 2 });
    expect(allocationSteps).toMatchObject([{ commits: steps[0].commits }]);
  });
});

it('results record their commit, and report draws those of several', async () => {
  const repository = repositoryOf({ 'lib.js': library(10), 'a.bench.js': BENCH }, [
    ['slow', { 'lib.js': library(30) }],
  ]);
  const [first, second] = repository.shell('git rev-list --reverse HEAD').trim().split('\n');
  expect((await repository.measure('--save ../new.json')).source).toEqual({
    commit: second,
    branch: 'main',
    dirty: false,
  });
  repository.shell('git checkout -q HEAD^; echo >> lib.js');
  expect((await repository.measure('--save ../old.json')).source).toEqual({ commit: first, branch: null, dirty: true });

  const { found, warnings } = await repository.search('report ../new.json ../old.json');
  expect([found, warnings]).toEqual([['work slow 3.0'], ['Measured with uncommitted changes: ../old.json.']]);
  expect(
    JSON.parse((await repository.run('merge ../new.json ../old.json --format json')).stdout).source,
  ).toBeUndefined();
  expect(await repository.refusal('report ../new.json ../new.json')).toContain('all of one commit');
  repository.write('../none.json', JSON.stringify({ ...repository.json('../new.json'), source: undefined }));
  expect(await repository.refusal('report ../new.json ../none.json')).toContain('../none.json records no commit');
});
