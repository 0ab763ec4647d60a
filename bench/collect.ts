import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

const SMALL_FILES = 10_000;
const LARGE_BYTES = 100e6;

/**
 * Seconds that `sweepbench collect` takes, start-up included. The targets are 5 s for the small files and 10 s for the
 * log; the long line is the same log without its line ends. Run from the project root, after a build.
 */
export async function measureCollect(): Promise<Record<string, number>> {
  const folder = mkdtempSync(join(tmpdir(), 'sweepbench-collect-'));
  try {
    const small = join(folder, 'small');
    mkdirSync(small);
    for (let i = 0; i < SMALL_FILES; i++) writeFileSync(join(small, `out_${i}.txt`), report(i));
    const block = Array.from({ length: 1000 }, (_, i) => report(i)).join('');
    const log = block.repeat(Math.ceil(LARGE_BYTES / block.length));
    writeFileSync(join(folder, 'log.txt'), log);
    writeFileSync(join(folder, 'line.txt'), log.replaceAll('\n', ' '));
    return {
      '10,000 small files': await timeCollect(small, SMALL_FILES),
      '100 MB log': await timeCollect(join(folder, 'log.txt'), 1),
      '100 MB line': await timeCollect(join(folder, 'line.txt'), 1),
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function report(step: number): string {
  return [
    '[12:30:45] the solver has read its mesh and starts the next sweep over the grid',
    `step = ${step}, residual: ${(1 / (step + 1)).toExponential(3)}`,
    `rate --> ${step * 7}.5MB/s on device="first card"`,
    '',
  ].join('\n');
}

async function timeCollect(path: string, expectedRows: number): Promise<number> {
  const startMs = performance.now();
  const command = [join('dist', 'cli.js'), 'collect', path];
  const { stdout } = await promisify(execFile)(process.execPath, command, { maxBuffer: LARGE_BYTES });
  const seconds = (performance.now() - startMs) / 1000;
  const [header, ...rows] = stdout.trimEnd().split('\n');
  if (!header.startsWith('step,residual,rate,device,') || rows.length !== expectedRows) {
    throw new Error(`collect gave a wrong table for ${path}: ${rows.length} rows under ${header}`);
  }
  return seconds;
}
