import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { BRIEFLY, foreignProject, namesOf, SPIN } from './other-tools-project.js';

const MARK = `require('node:fs').writeFileSync('ran.txt', '');`;
const SUITE = `const { Suite } = require('benchmark'); new Suite().add('x', () => {}).run();`;

test('a search takes the benchmarks, runs nothing else, and says what it skipped', async () => {
  const project = foreignProject({
    'bench/helper.js': `exports.suite = () => new (require('benchmark').Suite)();`,
    'bench/one.js': `require('./helper').suite().add('x', () => {}).run();`,
    'bench/needs-build.js': `require('../dist/lib'); ${SUITE}`,
    'bench/deploy.js': `// require('benchmark')\nconst text = "import { Bench } from 'tinybench'"; ${MARK}`,
    'bench/size.spec.js': `import { test } from 'vitest'; ${MARK}`,
    'scripts/release.js': `${MARK} ${SUITE}`,
    'nobodys.bench.js': MARK,
    'data.bench.js': 'module.exports = { rows: [] };',
    'own.bench.mjs': `export default { name: 'own', fn: () => 1 };`,
  });
  const result = await project.measure(BRIEFLY);
  expect(namesOf(result)).toEqual(['one / x', 'own / default']);
  expect(result.status).toBe(0);
  expect(result.stderr.match(/^Skipped [^:]+/gm)).toEqual([
    'Skipped bench/needs-build.js',
    'Skipped data.bench.js',
    'Skipped nobodys.bench.js',
  ]);
  expect(project.has('ran.txt')).toBe(false);
  expect(await project.refusal('run own.bench.mjs data.bench.js')).toMatch(/data\.bench\.js:1: unknown key/);
  expect(await project.refusal('run own.bench.mjs bench/needs-build.js')).toContain('../dist/lib');
});

test('a project with bench files of ours runs those alone, with the real tools', async () => {
  const project = foreignProject(
    {
      'bench/old.js': SUITE,
      'own.bench.mjs': `import { Bench } from 'tinybench'; export default { fn: () => new Bench().threshold };`,
    },
    ['tinybench'],
  );
  const result = await project.measure('--runs 1');
  expect(namesOf(result)).toEqual(['benchmark / default']);
  expect(result.points[0].outputs).not.toEqual([null]);
  expect(JSON.stringify(result.points[0].outputs)).toContain('Infinity');
  expect(result.stderr).toContain('Left out, unless you name them: bench/old.js');
});

test('compare finds a slowdown through an alias, which leads to each side’s own code', async () => {
  const project = foreignProject({
    '.gitignore': 'node_modules',
    'vitest.config.mjs': `export default { test: { alias: { lib: import.meta.dirname + '/lib.js' } } };`,
    'lib.js': `${SPIN} export const work = () => spin(0.2);`,
    'a.bench.js': `import { bench } from 'vitest'; import { work } from 'lib'; bench('work', () => { work(); }, { time: 9 });`,
    'nobodys.bench.js': MARK,
  });
  const git = (line) => execFileSync('git', line.split(' '), { cwd: project.path('.'), stdio: 'pipe' });
  for (const line of ['init -b main', 'add .', '-c user.name=a -c user.email=a@example.org commit -m first']) git(line);
  project.write('lib.js', `${SPIN} export const work = () => spin(4);`);
  const { status, stdout, stderr } = await project.run('compare main --format json');
  expect(status, stderr).toBe(1);
  expect(JSON.parse(stdout).rows).toMatchObject([{ benchmark: 'a', case: 'work', verdict: 'slower' }]);
  expect(stderr.match(/^(Note|Skipped).*/gm)).toEqual([
    expect.stringMatching(/^Skipped nobodys/),
    expect.stringMatching(/^Note: a\.bench\.js:1: time is not used/),
  ]);
  expect(project.has('ran.txt')).toBe(false);

  project.write('lib.js', `import './gone.js'; export const work = () => {};`);
  expect(await project.refusal('compare main')).toMatch(/^sweepbench: lib\.js:1:.*gone\.js/);
});
