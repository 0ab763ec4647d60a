import { spawnSync } from 'node:child_process';
import type { Runtime } from './runtimes.js';

const versions = new Map([[process.execPath, process.versions.node]]);

/** A runtime's version, as in `22.12.0`; undefined where it does not say, which its worker will then show. */
export function versionOf({ path }: Runtime): string | undefined {
  const version = versions.get(path) ?? /\d+\.\d+\.\d+/.exec(String(spawnSync(path, ['--version']).stdout))?.[0];
  if (version) versions.set(path, version);
  return version;
}
