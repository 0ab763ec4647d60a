// npm's `deno` and `bun` get their binaries from an install script. Where that did not run, the command in .bin is a
// placeholder, or a wrapper that drops a worker's line to us. The binary itself is then in a package for the platform.
import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { isFile } from '../../files/nearest-file.js';

/** A runtime has tens of megabytes, and a placeholder or a wrapper a few kilobytes. */
const LEAST_BINARY_BYTES = 1e6;

/** Whether a file is large enough to be a runtime. */
export function isBinary(path: string): boolean {
  return isFile(path) && statSync(path).size >= LEAST_BINARY_BYTES;
}

/** The binary of the npm package in a folder, if it has one. */
export function binaryOfPackage(folder: string, name: string): string | undefined {
  const manifest = join(folder, 'package.json');
  if (!isFile(manifest)) return undefined;
  const { optionalDependencies = {} } = JSON.parse(readFileSync(manifest, 'utf8'));
  const platformFolders = Object.keys(optionalDependencies).flatMap((dependency) => {
    try {
      return dirname(createRequire(manifest).resolve(`${dependency}/package.json`));
    } catch {
      // It is another platform's.
      return [];
    }
  });
  return [folder, ...platformFolders]
    .flatMap((root) => [join(root, name), join(root, 'bin', name)])
    .flatMap((path) => [path, `${path}.exe`])
    .find(isBinary);
}
