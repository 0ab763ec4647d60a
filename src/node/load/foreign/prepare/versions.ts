import { dirname } from 'node:path';
import { filesUpFrom } from '../../nearest-file.js';
import { readSource } from '../../source-text.js';

/** The major version of a package as a file would find it; undefined where it is not installed. */
export function majorVersionOf(name: string, file: string): number | undefined {
  const [manifest] = filesUpFrom(dirname(file), [`node_modules/${name}/package.json`]);
  const major = manifest && /"version"\s*:\s*"(\d+)/.exec(readSource(manifest).text)?.[1];
  return major ? Number(major) : undefined;
}
