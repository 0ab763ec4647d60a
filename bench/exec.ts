import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

/** Two commands that wait, and two that compute. */
const COMMANDS = [
  'sleep 0.01',
  'sleep 0.1',
  "awk 'BEGIN { for (i = 0; i < 500000; i++) sum += i }'",
  'head -c 20000000 /dev/zero | sha256sum',
];

const TURNS = 7;
const RUNS = ['--runs', '10', '--warmup', '2'];

const run = promisify(execFile);

/**
 * The mean wall time that hyperfine and `sweepbench exec` give for the same commands. The tools take turns, and each
 * figure is the median over its turns. The target is 1 ms or 3% apart. Run from the project root, after a build.
 */
export async function measureExec(): Promise<{ command: string; hyperfineMs: number; sweepbenchMs: number }[]> {
  const rows = [];
  for (const command of COMMANDS) {
    const theirs: number[] = [];
    const ours: number[] = [];
    for (let turn = 0; turn < TURNS; turn++) {
      theirs.push(await hyperfineMs(command));
      const ms = await sweepbenchMs(command);
      if (ms !== null) ours.push(ms);
    }
    if (ours.length === 0) throw new Error(`the machine is too busy to time ${command}`);
    rows.push({ command, hyperfineMs: median(theirs), sweepbenchMs: median(ours) });
  }
  return rows;
}

async function hyperfineMs(command: string): Promise<number> {
  const folder = mkdtempSync(join(tmpdir(), 'sweepbench-exec-'));
  try {
    const path = join(folder, 'hyperfine.json');
    await run('hyperfine', [...RUNS, '--shell', 'sh', '--export-json', path, command]);
    return JSON.parse(readFileSync(path, 'utf8')).results[0].mean * 1e3;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Null where launches varied by more than the command takes. */
async function sweepbenchMs(command: string): Promise<number | null> {
  const args = [join('dist', 'cli.js'), 'exec', ...RUNS, '--shell', 'sh', '--format', 'json', command];
  const { wall } = JSON.parse((await run(process.execPath, args)).stdout).points[0];
  return wall && wall.estimate / 1e6;
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
