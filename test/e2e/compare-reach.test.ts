import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { seededRandom } from '../random.js';
import { createProject, describeInEach, ROOT, RUNTIMES } from './project.js';
import { createRepository, manifest } from './repository.js';

const QUICK = '--format json --max-time 50 --time-limit 1';

/** `«old|new»` marks a change. */
const version = (files, side) =>
  Object.fromEntries(
    Object.entries(files).map(([name, text]) => [name, text.replace(/«(.*?)\|(.*?)»/gs, (...parts) => parts[side])]),
  );

function changed(files) {
  const repository = createRepository(version(files, 1));
  for (const [name, text] of Object.entries(version(files, 2))) repository.write(name, text);
  return repository;
}

/** Compares, and adds the cases that were timed. */
async function compare(project, args = 'main') {
  const run = await project.run(`compare ${args} ${QUICK}`);
  expect(run.stdout, run.stderr).not.toBe('');
  expect([0, 1], run.stderr).toContain(run.status);
  const comparison = JSON.parse(run.stdout);
  expect(comparison.rows.map((row) => row.error ?? row.verdict).join()).toMatch(
    /^((same|slower|faster|unresolved|added),?)+$/,
  );
  return { ...run, ...comparison, timed: comparison.rows.filter((row) => !row.untouched).map((row) => row.case) };
}

const benchOf = (cases, head = "import * as lib from './lib.js';") =>
  `${head}\nexport default { agree: false, cases: { ${cases} } };`;
const BOTH = benchOf('a: () => lib.a(1), b: () => lib.b(1)');

const TYPED = {
  'a.bench.ts': BOTH,
  'lib.ts': `«|// A comment.\ninterface Added { x: number }\n»export function a(x: number): number { return x «+|-» 1; }
    export function b(x: «number|unknown») { return [«x| x »]; }
    export class C {
      unused(x: number) { return «x|-x»; }
    }`,
};

describeInEach(RUNTIMES, 'what a change touches', (runtime) => {
  const hasCoverage = ['node', 'deno', 'chromium'].includes(runtime);

  it(`is found by ${hasCoverage ? 'the code that runs' : 'the modules that are loaded'}`, async () => {
    const repository = changed({
      ...TYPED,
      'other.bench.js': benchOf('c: () => lib.c', "import * as lib from './same.js';"),
      'same.js': 'export const c = 1;«| // Said.»',
    });
    const { timed, unreached } = await compare(repository, `main --runtime ${runtime}`);
    expect(timed).toEqual(hasCoverage ? ['a'] : ['a', 'b']);
    expect(unreached).toEqual(hasCoverage ? [{ name: 'unused', file: 'lib.ts', line: 6 }] : []);
  });
});

it('passes without timing where only docs, tests, comments and types changed, and says what that guarded', async () => {
  const repository = changed({
    'a.bench.ts': BOTH,
    'lib.ts': 'export const a = (x: «1|number») => x, b = a;«| // Said.»',
    'idle.js': '\nexport function idle() { return «1|2»; }',
    'test/lib.test.js': 'const check = () => «1|2»;',
    'README.md': '«one|two»',
    'package.json': manifest({ version: '«1|2».0.0' }),
  });
  const before = repository.snapshot();
  const { status, outcome, rows, unreached, sides } = await compare(repository, 'main --strict');
  expect({ status, outcome, unreached }).toEqual({
    status: 0,
    outcome: 'passed',
    unreached: [{ name: 'idle', file: 'idle.js', line: 2 }],
  });
  expect(rows).toMatchObject(
    Array(2).fill({ untouched: true, verdict: 'same', baselineNs: null, currentNs: null, ratio: null }),
  );
  expect(`${sides.baseline}; ${sides.current}`).toMatch(/^main \((\w{7})\); main \(\1\) with uncommitted changes$/);
  const { stdout, stderr } = await repository.run('compare main');
  expect(stdout).toMatch(/idle at idle.js:2.*Passed: 2 untouched.*nothing in this change was guarded/s);
  expect(stderr).toContain('2/2 points\n');
  expect((await repository.run('compare main --dry-run')).stdout).toMatch(/^2 points, at most/m);
  for (const flags of ['--all', '--all --runs 3'])
    expect((await compare(repository, `main ${flags}`)).timed).toEqual(['a', 'b']);
  expect(repository.snapshot()).toEqual(before);
});

const READS =
  "import { readFileSync } from 'node:fs'; export const b = () => 1, a = () => readFileSync(new URL('./data.txt', import.meta.url));";

it.each([
  ['a constant', ['a', 'b'], { 'lib.js': 'const n = «1|2»; export const a = () => n, b = () => 1;' }],
  [
    'imported JSON',
    ['a', 'b'],
    {
      'lib.js': "import n from './n.json' with { type: 'json' }; export const a = () => n, b = () => 1;",
      'n.json': '«1|2»',
    },
  ],
  ['a file that is read', ['a'], { 'lib.js': READS, 'data.txt': '«1|2»' }],
  ['a file that is not the one read', [], { 'lib.js': READS, 'data.txt': '1', 'other.txt': '«1|2»' }],
  [
    'a path that is taken once in 4,000 calls',
    ['a'],
    { 'lib.js': 'let n = 0; const rare = () => «1|2»; export const a = () => (++n % 4000 ? 0 : rare()), b = () => 1;' },
  ],
  [
    'a branch that a slow function has not taken yet',
    ['a'],
    {
      'lib.js':
        'let n = 0; export const b = () => 1, a = () => { for (const end = Date.now() + 3; Date.now() < end; ); return ++n % 4000 ? 0 : «1|2»; };',
    },
  ],
  [
    'a function that a slow one calls rarely',
    ['a'],
    {
      'lib.js':
        'let n = 0; const rare = () => «1|2»; export const b = () => 1, a = () => { for (const end = Date.now() + 3; Date.now() < end; ); return ++n % 4000 ? 0 : rare(); };',
    },
  ],
  [
    'a callback in a function that a slow one calls rarely',
    ['a'],
    {
      'lib.js':
        'let n = 0; const rare = () => [1].map(() => «1|2»); export const b = () => 1, a = () => { for (const end = Date.now() + 3; Date.now() < end; ); return ++n % 4000 ? 0 : rare(); };',
    },
  ],
  [
    'a callback in a branch that a slow function has not taken yet',
    ['a'],
    {
      'lib.js':
        'let n = 0; export const b = () => 1, a = () => { for (const end = Date.now() + 3; Date.now() < end; ); return ++n % 4000 ? 0 : [1].map(() => «1|2»); };',
    },
  ],
  [
    'a file that is read once in 4,000 calls',
    ['a'],
    {
      'lib.js': READS.replace(
        'a = () =>',
        'count = { n: 0 }, a = () => { for (const end = performance.now() + 0.05; performance.now() < end; ); return ++count.n % 4000 ? 0 : read(); }, read = () =>',
      ),
      'data.txt': '«1|2»',
    },
  ],
  [
    'any file, with an addon loaded',
    ['a', 'b'],
    {
      'lib.js': `import '${ROOT}/node_modules/rollup/dist/native.js'; export const a = () => 1, b = a;`,
      'data.txt': '«1|2»',
    },
  ],
  [
    'what an earlier case switches off',
    ['b'],
    { 'lib.js': 'let on = true; export const a = () => (on = false), b = () => (on ? «1|2» : 0);' },
  ],
  [
    'a function that is compiled from its text',
    ['a'],
    {
      'lib.js': "const kernel = () => «1|2»; export const a = () => new Function('return ' + kernel)()(), b = () => 1;",
    },
  ],
  [
    'what a promisified exec runs',
    ['a'],
    {
      'lib.js':
        "import { exec } from 'node:child_process'; import { promisify } from 'node:util'; export const a = () => promisify(exec)('true'), b = () => 1;",
      'README.md': '«1|2»',
    },
  ],
  [
    'which of two loaded modules an import leads to',
    ['a', 'b'],
    {
      'package.json': manifest({ imports: { '#x': './«x|y».js' } }),
      'lib.js': "import './x.js'; import './y.js'; export { a } from '#x'; export const b = () => 1;",
      'x.js': 'export const a = () => 1;',
      'y.js': 'export const a = () => 2;',
    },
  ],
  [
    'a table that the first to need it builds',
    ['a', 'b'],
    {
      'lib.js':
        'let table; const build = () => [«1|2»]; export const a = () => (table ??= build()), b = () => (table ??= build()).length;',
    },
  ],
  [
    'a module that is loaded late',
    ['a'],
    {
      'lib.js': "export const a = () => import('./' + 'late' + '.js'), b = () => 1;",
      'late.js': 'export default «1|2»;',
    },
  ],
  [
    'what another process runs',
    ['a'],
    {
      'lib.js': "import { execSync } from 'node:child_process'; export const a = () => execSync('true'), b = () => 1;",
      'README.md': '«1|2»',
    },
  ],
  [
    'what a thread runs',
    ['a', 'b'],
    {
      'lib.js':
        "import { Worker } from 'node:worker_threads'; new Worker('', { eval: true }).unref(); export const a = () => 1, b = a;",
      'README.md': '«1|2»',
    },
  ],
  [
    'where an import leads',
    ['a', 'b'],
    {
      'package.json': manifest({ imports: { '#x': './«x|y».js' } }),
      'lib.js': "export * from '#x';",
      'x.js': 'export const a = () => 1, b = a;',
      'y.js': 'export const a = () => 2, b = a;',
    },
  ],
  [
    'CommonJS',
    ['b'],
    { 'lib.js': "export * from './c.cjs';", 'c.cjs': 'exports.a = () => 1;\r\nexports.b = () => «1|2»;' },
  ],
])('a change of %s touches %j', async (_, timed, files) => {
  expect((await compare(changed({ 'a.bench.js': BOTH, ...files }))).timed).toEqual(timed);
});

it('times a point that reads a changed file from the current folder, and says that both sides had one version', async () => {
  const repository = changed({
    'a.bench.js': BOTH,
    'lib.js': READS.replace("new URL('./data.txt', import.meta.url)", "'data.txt'"),
    'data.txt': '«1|2»',
  });
  const { timed, warnings } = await compare(repository);
  expect(timed).toEqual(['a']);
  expect(warnings).toContainEqual(expect.stringContaining('Both sides read the new version of data.txt'));
});

it('goes by words for the files that a point reads in Bun', async () => {
  const files = { 'a.bench.js': BOTH, 'notes.txt': '«1|2»', 'data.txt': '1' };
  const timedWith = async (lib) => (await compare(changed({ ...files, 'lib.js': lib }), 'main --runtime bun')).timed;
  expect(await timedWith(READS)).toEqual(['a', 'b']);
  expect(await timedWith('export const a = () => 1, b = a;')).toEqual([]);
});

it('counts an import that leads to the other of two loaded versions', async () => {
  const side = (name, used) => ({
    [`${name}/package.json`]: manifest(),
    [`${name}/a.bench.js`]: benchOf(
      'a: () => lib.f(), b: () => 1',
      "import 'one'; import 'two'; import * as lib from 'dep';",
    ),
    [`${name}/link.sh`]: `ln -s ${used} node_modules/dep`,
    ...Object.fromEntries(
      ['one', 'two'].flatMap((release) => [
        [`${name}/node_modules/${release}/package.json`, manifest({ name: 'dep', main: 'index.js' })],
        [`${name}/node_modules/${release}/index.js`, `export const f = () => '${release}'.length;`],
      ]),
    ),
  });
  const repository = createRepository({ ...side('old', 'one'), ...side('new', 'two') });
  repository.shell('(cd old; sh link.sh); (cd new; sh link.sh)');
  expect((await compare(repository, 'old new')).timed).toEqual(['a']);
});

it('counts a changed Wasm module', async () => {
  const repository = createRepository({
    'a.bench.js': BOTH,
    'lib.js':
      "import fs from 'node:fs'; new WebAssembly.Module(fs.readFileSync(import.meta.dirname + '/m.bin')); export const a = () => 1, b = a;",
    'm.bin': '\0asm\x01\0\0\0',
  });
  expect((await compare(repository)).timed).toEqual([]);
  repository.write('m.bin', '\0asm\x01\0\0\0\0\x02\x01n');
  expect((await compare(repository)).timed).toEqual(['a', 'b']);
});

it('counts a changed dependency, and not one that the benchmarks do not load', async () => {
  const repository = createRepository({ 'a.bench.js': benchOf('a: () => lib.cost', "import * as lib from 'engine';") });
  const install = (name, version) => repository.shell(`npm install '${repository.pack(name, version, 1)}'`);
  for (const name of ['engine', 'idle']) install(name, '1.0.0');
  repository.commit();
  install('idle', '2.0.0');
  expect((await compare(repository)).timed).toEqual([]);
  install('engine', '2.0.0');
  expect((await compare(repository)).timed).toEqual(['a']);
});

it.each(['--sourcemap', ''])('sees through a build: esbuild %s', async (flag) => {
  const repository = changed({
    'a.bench.js': BOTH.replace('./lib.js', './dist/lib.js'),
    'lib.ts': TYPED['lib.ts'],
    'build.sh': `${ROOT}/node_modules/.bin/esbuild lib.ts --bundle --format=esm --outdir=dist ${flag}`,
  });
  repository.shell(
    'chmod +x build.sh; git add build.sh; git -c user.name=A -c user.email=a@example.com commit -qm mode',
  );
  const { timed, unreached } = await compare(repository, 'main --build ./build.sh');
  expect({ timed, unreached }).toEqual({ timed: ['a'], unreached: [{ name: 'unused', file: 'lib.ts', line: 6 }] });
});

it("sees into another tool's file, and counts what a new benchmark runs as reached", async () => {
  const repository = changed({
    'lib.js': 'export const a = () => «1|2», b = () => 1, c = () => «1|2»;',
    'a.bench.js': "import { bench } from 'vitest'; import { a, b } from './lib.js'; bench('a', a); bench('b', b);",
  });
  repository.write('new.bench.js', benchOf('c: () => lib.c()'));
  expect(await compare(repository)).toMatchObject({ timed: ['a', 'c'], unreached: [] });
});

it('times a case that reads what a changed one leaves behind, beside it', async () => {
  const text = `let nowNs = 0, kept;
    export default { agree: false, host: { now: () => nowNs }, cases: {
      fill() { nowNs += 1e5; return (kept = «1|9»); },
      read() { nowNs += 1e5 * (kept ?? 1); return kept && true; },
    } };`;
  const project = createProject({
    'old.bench.js': version({ text }, 1).text,
    'new.bench.js': version({ text }, 2).text,
  });
  const { stdout } = await project.run(
    'compare old.bench.js new.bench.js --format json --max-time 50 --time-limit 10m',
  );
  expect(JSON.parse(stdout).rows).toMatchObject([
    { verdict: 'same', pairs: 3 },
    { verdict: 'slower', ratio: expect.closeTo(9) },
  ]);
});

it('calls no point untouched that runs work planted at random in a real package', async () => {
  const source = readFileSync(`${ROOT}/node_modules/js-yaml/dist/js-yaml.mjs`, 'utf8');
  const jobs = { map: "lib.load('a: {b: 1}')", list: 'lib.load(\'- "x"\\n- 2.5\')', dump: "lib.dump({ a: ['b', 1] })" };
  const cases = Object.entries(jobs).map(([name, job]) => `${name}: () => ((globalThis.running = '${name}'), ${job})`);
  const repository = createRepository({ 'lib.js': source, 'a.bench.js': benchOf(cases.join()) });
  const places = Array.from(source.matchAll(/^ *function \w+ ?\(.*\) \{$/gm), (found) => found.index + found[0].length);
  const { uniform } = seededRandom(2);
  const counts = { ran: 0, untouched: 0 };
  for (let i = 0; i < 6; i++) {
    const at = places[Math.floor(uniform() * places.length)];
    const plant = `if (globalThis.noted !== globalThis.running) process.getBuiltinModule('fs').appendFileSync('../ran', (globalThis.noted = running) + ' ');`;
    repository.write('lib.js', source.slice(0, at) + plant + source.slice(at));
    repository.write('../ran', '');
    const { timed } = await compare(repository);
    const ran = [...new Set(repository.read('../ran').split(' ').filter(Boolean))];
    expect(timed).toEqual(expect.arrayContaining(ran));
    counts.ran += ran.length;
    counts.untouched += 3 - timed.length;
  }
  expect(Math.min(counts.ran, counts.untouched)).toBeGreaterThan(0);
});
