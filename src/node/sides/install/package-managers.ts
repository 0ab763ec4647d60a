import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText } from '../../../result/decode.js';
import { LOCKFILES } from '../../files/lockfiles.js';
import { manifestOf } from '../../files/manifest.js';
import type { Step } from './run-step.js';

/** A package manager: its lockfiles, what it leaves in node_modules, and how it installs exactly what is locked. */
interface Manager {
  name: string;
  lockfiles: string[];
  traces: string[];
  frozen: string[];
}

const MANAGERS: Manager[] = [
  { name: 'pnpm', lockfiles: LOCKFILES.pnpm, traces: ['.modules.yaml'], frozen: ['install', '--frozen-lockfile'] },
  {
    name: 'yarn',
    lockfiles: LOCKFILES.yarn,
    traces: ['.yarn-integrity', '.yarn-state.yml'],
    // Yarn 1 takes a lockfile with `file:` entries for outdated once its folder has moved, so it is only told not to write it.
    frozen: ['install', '--pure-lockfile'],
  },
  { name: 'bun', lockfiles: LOCKFILES.bun, traces: [], frozen: ['install', '--frozen-lockfile'] },
  {
    name: 'npm',
    lockfiles: LOCKFILES.npm,
    traces: ['.package-lock.json'],
    frozen: ['ci', '--no-audit', '--no-fund'],
  },
];

/** The files in which a project sets its package manager up, registries and their tokens included. */
export const MANAGER_SETTINGS = ['.npmrc', '.yarnrc', '.yarnrc.yml', 'bunfig.toml'];

/** Builds need development dependencies, and a runtime needs a node_modules folder, which Yarn 2 would not make. */
export const INSTALL_ENVIRONMENT = { NODE_ENV: undefined, YARN_NODE_LINKER: 'node-modules' };

/** Before it runs a script, pnpm may install again what it finds moved or replaced, which would undo `--with`. */
export const BUILD_ENVIRONMENT = { pnpm_config_verify_deps_before_run: 'false' };

function lockfileOf({ lockfiles }: Manager, folder: string): string | undefined {
  return lockfiles.find((name) => existsSync(join(folder, name)));
}

/** The one that a folder names, or else that has a lockfile there. Among several, the one that installed `likeFolder`. */
function managerOf(folder: string, likeFolder: string): Manager {
  const { packageManager, devEngines } = manifestOf(folder);
  const named = String(packageManager ?? Object(Object(devEngines).packageManager).name).split('@')[0];
  const locking = [folder, likeFolder].map((place) => MANAGERS.filter((manager) => lockfileOf(manager, place)));
  const hasInstalled = ({ traces }: Manager): boolean =>
    traces.some((name) => existsSync(join(likeFolder, 'node_modules', name)));
  const possible = locking.find(({ length }) => length > 0) ?? MANAGERS.toReversed();
  // Bun leaves no trace of its own.
  const installer =
    possible.find(hasInstalled) ?? (locking[0].length > 1 && possible.find(({ name }) => name === 'bun'));
  return MANAGERS.find(({ name }) => name === named) ?? (installer || possible[0]);
}

/** Whether a file's name is that of a lockfile. */
export function isLockfile(name: string): boolean {
  return MANAGERS.some(({ lockfiles }) => lockfiles.includes(name));
}

/** Whether a folder has a lockfile of any kind. */
export function hasLockfile(folder: string): boolean {
  return MANAGERS.some((manager) => lockfileOf(manager, folder));
}

/** The name of the lockfile that counts in a folder, if it has one. `likeFolder` is the same folder in the user's project. */
export function lockfileIn(folder: string, likeFolder: string): string | undefined {
  return lockfileOf(managerOf(folder, likeFolder), folder);
}

/** How to install a folder's dependencies. */
export function installIn(folder: string, likeFolder: string): Omit<Step, 'purpose'> {
  const { name, frozen } = managerOf(folder, likeFolder);
  const lockfile = lockfileIn(folder, likeFolder);
  const modernYarn = lockfile === 'yarn.lock' && /^__metadata:/m.test(decodeText(readFileSync(join(folder, lockfile))));
  const args = modernYarn ? ['install', '--immutable'] : lockfile ? frozen : ['install'];
  return { command: [name, ...args], cwd: folder, env: INSTALL_ENVIRONMENT };
}
