import { mkdirSync, writeFileSync } from 'node:fs';
import { arange, benchmark } from 'sweepbench';
import { inTurns, runCommand, scoreOf } from '../processes.js';
import type { Score } from '../scenarios/scoring.js';
import { figure, type Section } from './section.js';

const FOLDER = 'build/bench/shards';
const POINTS_A_SHARD = 1000;

/** The whole command, start-up included, lists one shard of 1,000 points from a grid of 10^9. */
function findShare(): Score {
  const startMs = performance.now();
  const { stdout } = runCommand([
    process.execPath,
    'dist/cli.js',
    'run',
    `${FOLDER}/vast.bench.js`,
    '--shard',
    '7/1000000',
    '--dry-run',
  ]);
  return {
    points: stdout.trim().split('\n').length - 1,
    seconds: (performance.now() - startMs) / 1000,
    'RSS MB': null,
  };
}

/** Writes shards whose points have 100 samples each, as adaptive ones do. */
async function writeShards(count: number): Promise<string[]> {
  const measured = await benchmark({
    params: { n: arange(POINTS_A_SHARD) },
    fn: ({ n }) => n,
    runs: 100,
    memory: false,
    outputs: false,
  });
  return Array.from({ length: count }, (_, shard) => {
    const points = measured.points.map((point, i) => ({
      ...point,
      index: i * count + shard,
      params: { n: i * count + shard },
    }));
    const path = `${FOLDER}/${shard + 1}-of-${count}.json`;
    writeFileSync(
      path,
      JSON.stringify({ ...measured, sweep: { id: 'bench', shards: { count, finished: [shard + 1] } }, points }),
    );
    return path;
  });
}

/** Finding a share of a vast grid, and merging shards. */
export const shards: Section = async ({ runs }) => {
  mkdirSync(FOLDER, { recursive: true });
  const axes = 'a: arange(1000), b: arange(1000), c: arange(1000)';
  writeFileSync(
    `${FOLDER}/vast.bench.js`,
    `import { arange } from 'sweepbench'; export default { params: { ${axes} }, fn() {} };`,
  );
  const [few, many] = [await writeShards(10), await writeShards(100)];
  const merging = (files: string[]) => (): Score => scoreOf([process.execPath, 'build/bench/merge.js', ...files]);
  const rows = await inTurns(runs, {
    'a share of 10^9 points': findShare,
    'merge 10 shards': merging(few),
    'merge 100 shards': merging(many),
  });
  const share = rows['a share of 10^9 points'];
  return {
    rows,
    targets: {
      'a share in under a second': figure(share, 'points') === POINTS_A_SHARD && figure(share, 'seconds') < 1,
    },
  };
};
