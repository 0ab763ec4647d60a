// Is the throughput with calls in flight that of a plain closed loop, which counts the calls that end in a second?
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rateOf } from '../../src/result/derived.js';
import type { Result } from '../../src/result/result.js';
import { inTurns, runCommand, scoreOf } from '../processes.js';
import type { Score } from '../scenarios/scoring.js';
import { figure, type Section } from './section.js';

const FOLDER = 'build/bench/concurrency';
const LEVELS = [1, 8, 64];
const TOLERANCE = 0.1;

const SUBJECTS = `import { pbkdf2 } from 'node:crypto';
  import { Agent, createServer, get } from 'node:http';
  import { setTimeout as sleep } from 'node:timers/promises';
  export const makers = {
    'waits 10 ms': () => () => sleep(10),
    'behind a pool of 4'() {
      const queue = [];
      let free = 4;
      return async () => {
        if (free > 0) free--;
        else await new Promise((resolve) => queue.push(resolve));
        await sleep(10);
        if (queue.length > 0) queue.shift()();
        else free++;
      };
    },
    async 'HTTP on loopback'() {
      const server = createServer((_, response) => response.end('ok'));
      await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
      const options = { host: '127.0.0.1', port: server.address().port, agent: new Agent({ keepAlive: true }) };
      return () => new Promise((end, fail) => get(options, (response) => response.on('end', end).resume()).on('error', fail));
    },
    pbkdf2: () => () => new Promise((end) => pbkdf2('password', 'salt', 5000, 32, 'sha256', end)),
  };
  export default Object.entries(makers).map(([name, setup]) => ({ name, setup, fn: (call) => call(), concurrency: [${LEVELS}] }));`;

const PLAIN = `import { setTimeout as sleep } from 'node:timers/promises';
  import { makers } from './subjects.bench.mjs';
  const rates = {};
  for (const [name, make] of Object.entries(makers)) for (const level of [${LEVELS}]) {
    const call = await make();
    let [ended, goesOn] = [0, true];
    const clients = Array.from({ length: level }, async () => { for (; goesOn; ended++) await call(); });
    await sleep(700);
    const [before, start] = [ended, performance.now()];
    await sleep(1000);
    rates[name + ' ' + level] = ((ended - before) * 1000) / (performance.now() - start);
    goesOn = false;
    await Promise.all(clients);
  }
  console.log(JSON.stringify(rates));
  process.exit();`;

function ours(): Score {
  const { stdout } = runCommand([
    process.execPath,
    'dist/cli.js',
    'run',
    join(FOLDER, 'subjects.bench.mjs'),
    '--format',
    'json',
  ]);
  const { points }: Result = JSON.parse(stdout);
  return Object.fromEntries(points.map((point) => [`${point.benchmark} ${point.params.concurrency}`, rateOf(point)]));
}

export const concurrency: Section = async ({ runs }) => {
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(join(FOLDER, 'subjects.bench.mjs'), SUBJECTS);
  writeFileSync(join(FOLDER, 'plain.mjs'), PLAIN);
  const found = await inTurns(runs, { ours, plain: () => scoreOf([process.execPath, join(FOLDER, 'plain.mjs')]) });
  rmSync(FOLDER, { recursive: true });
  const rows = Object.fromEntries(
    Object.keys(found.plain).map((name) => {
      const rate = figure(found.ours, name);
      return [name, { 'calls a second': rate, 'over a plain loop': rate / figure(found.plain, name) }];
    }),
  );
  const isNear = (name: string, rate: number): boolean => Math.abs(figure(found.ours, name) / rate - 1) <= TOLERANCE;
  return {
    rows,
    targets: {
      'a wait of 10 ms within 10% of 100 a second for each call in flight': LEVELS.every((level) =>
        isNear(`waits 10 ms ${level}`, 100 * level),
      ),
      'a pool of 4 within 10% of 400 a second': LEVELS.slice(1).every((level) =>
        isNear(`behind a pool of 4 ${level}`, 400),
      ),
    },
  };
};
