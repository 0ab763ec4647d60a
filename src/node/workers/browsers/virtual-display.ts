// WebKitGTK has no headless mode. Xvfb gives it a screen that nobody sees, and that nothing can cover.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { findExecutable } from '../../load/find/runtimes.js';
import { type AdoptedChild, adoptChild } from './adopted-child.js';

/** The family of an entry in an X authority file that holds for any address. */
const ANY_ADDRESS = 0xffff;

/** An authority file, so that only who can read it may use the display: a family, then fields with their lengths. */
function authority(): Buffer {
  const short = (value: number): Buffer => Buffer.from([value >> 8, value & 0xff]);
  const fields = [Buffer.alloc(0), Buffer.alloc(0), Buffer.from('MIT-MAGIC-COOKIE-1'), randomBytes(16)];
  return Buffer.concat([short(ANY_ADDRESS), ...fields.flatMap((field) => [short(field.length), field])]);
}

/** Returns the variables that send a program to a virtual display, or none where it is to use the user's own. */
export async function openDisplay(folder: string, adopt: (child: AdoptedChild) => void): Promise<NodeJS.ProcessEnv> {
  const program = findExecutable(['Xvfb']);
  if (!program) {
    if (process.env.DISPLAY || process.env.WAYLAND_DISPLAY) return {};
    throw new Error('it needs a display: install Xvfb (apt install xvfb), or set DISPLAY');
  }
  const authorityPath = join(folder, 'Xauthority');
  writeFileSync(authorityPath, authority(), { mode: 0o600 });
  // On Linux it then has only an abstract socket, which leaves no file behind when it is killed.
  const listening = ['-nolisten', 'tcp', ...(process.platform === 'linux' ? ['-nolisten', 'unix'] : [])];
  const started = spawn(program, ['-displayfd', '3', '-auth', authorityPath, '-noreset', ...listening], {
    detached: true,
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
  });
  const server = adoptChild(started);
  adopt(server);
  const named = once(started.stdio[3] as Readable, 'data').then(([chunk]) => String(chunk).trim());
  const number = await Promise.race([named, server.ended.then(() => '')]);
  if (!number) throw new Error(`Xvfb ended: ${server.lastWords()}`);
  return { DISPLAY: `:${number}`, XAUTHORITY: authorityPath, WAYLAND_DISPLAY: undefined, GDK_BACKEND: 'x11' };
}
