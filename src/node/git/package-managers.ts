import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Step } from './run-step.js';

/** The command that installs exactly what each lockfile says. Where a folder has several, the first counts. */
const INSTALLS: Record<string, string[]> = {
  'pnpm-lock.yaml': ['pnpm', 'install', '--frozen-lockfile'],
  // Yarn 1 takes a lockfile with `file:` entries for outdated once its folder has moved, so it is only told not to write it.
  'yarn.lock': ['yarn', 'install', '--pure-lockfile'],
  'bun.lock': ['bun', 'install', '--frozen-lockfile'],
  'bun.lockb': ['bun', 'install', '--frozen-lockfile'],
  'npm-shrinkwrap.json': ['npm', 'ci', '--no-audit', '--no-fund'],
  'package-lock.json': ['npm', 'ci', '--no-audit', '--no-fund'],
};

/** Builds need development dependencies, and a runtime needs a node_modules folder, which Yarn 2 would not make. */
export const INSTALL_ENVIRONMENT = { NODE_ENV: undefined, YARN_NODE_LINKER: 'node-modules' };

/** The name of a folder's lockfile, if it has one. */
export function lockfileIn(folder: string): string | undefined {
  return Object.keys(INSTALLS).find((name) => existsSync(join(folder, name)));
}

/** How to install a folder's dependencies. Without a lockfile it uses the package manager of `likeFolder`. */
export function installIn(folder: string, likeFolder: string): Omit<Step, 'purpose'> {
  const lockfile = lockfileIn(folder);
  const [manager, ...frozen] = INSTALLS[lockfile ?? lockfileIn(likeFolder) ?? 'package-lock.json'];
  const modernYarn = lockfile === 'yarn.lock' && /^__metadata:/m.test(readFileSync(join(folder, lockfile), 'utf8'));
  const args = modernYarn ? ['install', '--immutable'] : lockfile ? frozen : ['install'];
  return { command: [manager, ...args], cwd: folder, env: INSTALL_ENVIRONMENT };
}
