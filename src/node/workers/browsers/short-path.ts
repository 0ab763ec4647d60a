import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../reaper.js';

/** Chromium makes a socket in its temporary folder, and a socket's whole path may have only about 100 bytes. */
const LONGEST_TEMPORARY_PATH = 56;

const links = new Map<string, string>();

/** A path to a folder that is short enough for a socket in it: its own, or a link that goes when this process does. */
export function shortPathTo(folder: string): string {
  if (process.platform === 'win32' || Buffer.byteLength(folder) <= LONGEST_TEMPORARY_PATH) return folder;
  const known = links.get(folder);
  if (known) return known;
  try {
    const link = join(scratchFolder('/tmp'), 't');
    symlinkSync(folder, link);
    links.set(folder, link);
    return link;
  } catch {
    // The browser will say so if the long path stops it.
    return folder;
  }
}
