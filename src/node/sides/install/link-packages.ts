import {
  copyFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { isOwn } from '../project-files.js';

/** The user's project, and a copy of some version of it. */
export interface Copy {
  root: string;
  copy: string;
}

/** Yarn 2 runs no script without this record of its install. Other hidden entries are caches and stores. */
const YARN_STATE = '.yarn-state.yml';

function linkEntry(from: string, to: string, { root, copy }: Copy): void {
  if (!lstatSync(from).isFile()) {
    const real = realpathSync(from);
    symlinkSync(isOwn(root, real) ? join(copy, relative(root, real)) : real, to, 'junction');
  } else if (basename(dirname(from)) === '.bin' && process.platform !== 'win32') {
    // pnpm's launchers are scripts that find their program from where they were called.
    writeFileSync(to, `#!/bin/sh\nexec '${from.replaceAll("'", "'\\''")}' "$@"\n`, { mode: 0o755 });
  } else copyFileSync(from, to);
}

/**
 * Fills a node_modules folder with links to the packages in one of the user's. It links package by package, so that
 * a workspace's own packages lead into the copy, and so that tools' caches are not written among the user's.
 */
export function linkPackages(
  source: string,
  target: string,
  project: Copy,
  wants = (_name: string): boolean => true,
): void {
  if (!existsSync(source)) return;
  mkdirSync(target, { recursive: true });
  for (const name of readdirSync(source)) {
    const [from, to] = [join(source, name), join(target, name)];
    const wanted = !name.startsWith('.') || name === YARN_STATE;
    if (!existsSync(from)) continue;
    if (name.startsWith('@') || name === '.bin') linkPackages(from, to, project, (inner) => wants(`${name}/${inner}`));
    else if (wanted && wants(name) && !lstatSync(to, { throwIfNoEntry: false })) linkEntry(from, to, project);
  }
}
