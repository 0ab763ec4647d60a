import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describeWith } from './browsers.js';
import { ROOT } from './project.js';

/** Where `npm run install:versions` puts them. */
export const VERSIONS_FOLDER = join(ROOT, 'test', 'versions', 'node_modules');

/** The first Node 20 and 22 that `engines` allows, the later lines, and the oldest Deno. */
export const NODES = ['node-20', 'node-22', 'node-24', 'node-26'];
export const OLD_DENO = 'deno-2.5';

/** A suite for each version. `body` gets its runtime, its path, its number, and the options that make a project use it. */
export function describeInVersions(names, title, body) {
  for (const name of names) {
    const [runtime, number] = name.split('-');
    const path = join(VERSIONS_FOLDER, name, runtime === 'node' ? 'bin/node' : 'deno');
    const options = {
      env: { [`SWEEPBENCH_${runtime.toUpperCase()}`]: path },
      ...(runtime === 'node' && { node: path }),
    };
    describeWith(`${name} (npm run install:versions)`, existsSync(path), `${title} in ${name}`, () =>
      body({ runtime, path, number, options }),
    );
  }
}
