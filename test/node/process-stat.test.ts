import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { statOf } from '../../src/node/process-stat.js';
import { scratchFolder } from './scratch-folder.js';

it.runIf(process.platform === 'linux')(
  'reads a process whose name looks like more fields, until it is gone',
  async () => {
    const program = join(scratchFolder({}), 'a) Z 1 (b');
    symlinkSync('/bin/sh', program);
    const child = spawn(program, ['-c', 'echo; read line']);
    await once(child.stdout, 'data');
    const stat = statOf(child.pid);
    child.stdin.end();
    await once(child, 'exit');
    expect(stat).toMatchObject({ name: 'a) Z 1 (b', parentPid: process.pid, state: expect.stringMatching(/^[RSD]$/) });
    expect(Number(stat.startTicks)).toBeGreaterThanOrEqual(Number(statOf(process.pid).startTicks));
    expect(statOf(child.pid)).toBeUndefined();
  },
);
