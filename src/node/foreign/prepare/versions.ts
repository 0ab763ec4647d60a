import { dirname } from 'node:path';
import { manifestOf } from '../../files/manifest.js';
import { filesUpFrom } from '../../files/nearest-file.js';

/** The major version of a package as a file would find it; undefined where it is not installed. */
export function majorVersionOf(name: string, file: string): number | undefined {
  const [manifest] = filesUpFrom(dirname(file), [`node_modules/${name}/package.json`]);
  const major = manifest && /^\d+/.exec(String(manifestOf(dirname(manifest)).version))?.[0];
  return major ? Number(major) : undefined;
}
