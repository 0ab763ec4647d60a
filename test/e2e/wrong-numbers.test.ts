import { describe, expect, it } from 'vitest';
import { createProject, describeInEach, PROCESS_RUNTIMES } from './project.js';

const codesOf = ({ points }) => points.map(({ warnings }) => warnings.map(({ code }) => code));
const SLEEP = 'const sleep = (ms) => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);';

describeInEach([...PROCESS_RUNTIMES, 'chromium'], 'a time that leaves work out', (runtime) => {
  it('is warned of', async () => {
    const project = createProject({
      'a.bench.js': `const work = () => Array.from({ length: 2e5 }, (_, i) => i).join().length;
        export default { runs: 6, agree: false, memory: false, cases: {
          awaited: () => Promise.resolve().then(work),
          forgotten: () => void Promise.resolve().then(work),
          drained: { setup: () => [1, 2], fn: (queue) => queue.splice(0) },
        } };`,
    });
    const undone = codesOf(await project.measure(`--runtime ${runtime}`)).map((codes) =>
      codes.filter((code) => code === 'pending' || code === 'output-changed'),
    );
    expect(undone).toEqual([[], ['pending'], ['output-changed']]);
  });

  it('is not one under a tsconfig in UTF-16', async () => {
    const utf16 = (json) => Buffer.from(`\ufeff${JSON.stringify(json)}`, 'utf16le');
    const project = createProject({
      'base.json': utf16({ compilerOptions: { useDefineForClassFields: false } }),
      'tsconfig.json': utf16({ extends: './base.json' }),
      'a.bench.ts': `class Base { size = 1000; }
        class Sized extends Base { size: number; }
        export default { runs: 1, fn: () => String(new Sized().size) };`,
    });
    expect((await project.measure(`--runtime ${runtime}`)).points[0].outputs).toEqual(['1000']);
  });
});

describe('a cliff', () => {
  const bench = (isDear) => `import { appendFileSync, readFileSync } from 'node:fs';
    ${SLEEP}
    export default { params: { n: [1, 2, 4, 8, 16, 32] }, runs: 8, memory: false,
      setup({ n }) {
        appendFileSync('sizes', n + ' ');
        const isFirst = readFileSync('sizes', 'utf8').split(' ').length <= 7;
        return n > 4 && ${isDear} ? 200 : 25;
      },
      fn: sleep };`;

  it('is measured again, and stated where that bears it out', async () => {
    const project = createProject({ 'a.bench.js': bench('true') });
    expect((await project.run('run --save a.json')).stdout).toMatch(/costs [\d.]+ times more at n = 8 than at 4/);
    expect(project.read('sizes')).toMatch(/^1 2 4 8 16 32 4 8 /);
    expect((await project.run('report a.json')).stdout).toContain('times more');
  });

  it("is not stated where it was the moment's", async () => {
    const project = createProject({ 'a.bench.js': bench('isFirst') });
    const { stdout, stderr } = await project.run('run');
    expect(stderr).toContain('Measuring 1 cliff again');
    expect(stdout).not.toContain('times more');
  });
});

it('tells benchmarks of one name apart by their files', async () => {
  const text = "export default { name: 'parse', runs: 2, cases: { small: () => 1 } };";
  const project = createProject({ 'a/index.bench.js': text, 'b/index.bench.js': text });
  for (const args of ['', `./a/index.bench.js b`]) {
    const { points } = await project.measure(args);
    expect(points.map(({ benchmark }) => benchmark)).toEqual(['parse (a/index.bench.js)', 'parse (b/index.bench.js)']);
  }
});

it('gives one sample of identical files no verdict', async () => {
  const text = "export default { name: 'once', runs: 1, fn: () => 1 };";
  const project = createProject({ 'a.bench.js': text, 'b.bench.js': text });
  const { stdout } = await project.run('compare a.bench.js b.bench.js --processes 1 --format json');
  expect(JSON.parse(stdout)).toMatchObject({ rows: [{ verdict: 'unresolved' }], outcome: 'inconclusive' });
});

it('makes a slow call that returns nothing no more often than another', async () => {
  const project = createProject({
    'a.bench.js': `${SLEEP}
      const call = (name) => () => { console.log('call', name); sleep(300); };
      export default { maxTimeMs: 100, cases: { one: call('one'), other: call('other') } };`,
  });
  const { stderr } = await project.measure('');
  expect(stderr.match(/call \w+/g).sort()).toEqual(['call one', 'call one', 'call other', 'call other']);
});

it('resumes under no other settings than the journal has', async () => {
  const project = createProject({
    'a.bench.js': `import { existsSync } from 'node:fs';
      export default { runs: 1, setup: () => { if (existsSync('crash')) process.kill(process.ppid, 'SIGKILL'); }, fn: () => 1 };`,
    crash: '',
  });
  await project.run('run --save a.json');
  for (const flags of ['--max-time 1s', '--precision 1%', '--processes 1'])
    expect(await project.refusal(`run --save a.json --resume ${flags}`)).toMatch(/other settings .* was default/);
});
