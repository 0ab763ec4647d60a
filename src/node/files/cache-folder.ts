import { homedir } from 'node:os';
import { join } from 'node:path';

/** A folder for what is kept from one command to the next, and may be deleted at any time. */
export function cacheFolder(name: string): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache'), 'sweepbench', name);
}
