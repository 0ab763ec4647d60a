import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { inTurns, scoreOf } from '../processes.js';
import type { Score } from '../scenarios/scoring.js';
import { figure, type Section } from './section.js';

/** The milliseconds of each rival, and how many times quicker it is than the quickest of `peers`. */
async function kernel(runs: number, name: string, peers: string[]): Promise<Record<string, Score>> {
  const { times } = await inTurns(runs, { times: () => scoreOf([process.execPath, 'build/bench/kernels.js', name]) });
  const bestMs = Math.min(...peers.map((peer) => figure(times, peer)));
  return Object.fromEntries(
    Object.entries(times).map(([rival, ms]) => [rival, { ms, 'times quicker': bestMs / (ms as number) }]),
  );
}

export const SPEED: Record<string, Section> = {
  async summarize({ runs }) {
    const rows = await kernel(runs, 'summarize', ['simple-statistics', 'd3-array', 'typed-array sort']);
    const ours = Object.keys(rows).filter((name) => name.startsWith('sweepbench'));
    return { rows, targets: { '5 times quicker': ours.every((name) => figure(rows[name], 'times quicker') >= 5) } };
  },
  async mdrange({ runs }) {
    const rows = await kernel(runs, 'mdrange', ['generator']);
    const times = (name: string): number => figure(rows[name], 'times quicker');
    return {
      rows,
      targets: { 'fill 8 times quicker': times('fill') >= 8, 'for-of 1.5 times quicker': times('for-of') >= 1.5 },
    };
  },
  async scale({ runs }) {
    const sweep = (points: number, inputBytes: number) => (): Score =>
      scoreOf([process.execPath, '--max-old-space-size=128', 'build/bench/scale.js', `${points}`, `${inputBytes}`]);
    const rows = await inTurns(runs, {
      '1,000 points': sweep(1000, 0),
      '10,000 points': sweep(10_000, 0),
      '200 inputs of 50 MB': sweep(200, 50e6),
    });
    const [few, many, large] = Object.values(rows);
    return {
      rows,
      targets: {
        'ten times the points in at most 12 times the time, in a 128 MB heap':
          figure(many, 'seconds') <= 12 * figure(few, 'seconds'),
        '10,000 points under 300 MB': figure(many, 'RSS MB') < 300,
        'large inputs under 1 GB': figure(large, 'RSS MB') < 1000,
      },
    };
  },
  async size() {
    const stdin = { contents: "export { benchmark, range, toJSON } from 'sweepbench';", resolveDir: '.' };
    const [{ contents }] = buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false }).outputFiles;
    const gzipped = gzipSync(contents).length / 1000;
    return {
      rows: { 'benchmark, range, toJSON': { 'minified kB': contents.length / 1000, 'gzipped kB': gzipped } },
      targets: { 'at most 25 kB': gzipped <= 25 },
    };
  },
};
