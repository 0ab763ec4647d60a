// Every command starts behind /bin/sh. Where that is dash, it drops the variables whose names it could not assign:
// exported bash functions, and the likes of `app.mode`. So they cross it under plain names, and `env` restores them.
import { spawnSync } from 'node:child_process';

/** How a program gets this process' whole environment through /bin/sh. */
export interface Passage {
  env: NodeJS.ProcessEnv;
  /** What goes between the shell and the program. */
  argv: string[];
}

const ENV = '/usr/bin/env';
const ALIAS = 'SWEEPBENCH_VARIABLE_';

function unassignableNames(): string[] {
  return Object.keys(process.env).filter((name) => !/^[A-Za-z_]\w*$/.test(name));
}

/** The names that are missing in a program that a shell starts. */
function droppedBy(shell: string, names: string[], { env, argv }: Passage): string[] {
  const { stdout } = spawnSync(shell, ['-c', 'exec "$@"', 'sh', ...argv, ENV], { env, encoding: 'utf8' });
  return names.filter((name) => !`\n${stdout}`.includes(`\n${name}=`));
}

/** Finds a way through by trying it. Only names are put on a command line, which other users can read. */
export function findPassage(): Passage {
  const direct = { env: process.env, argv: [] };
  const names = unassignableNames();
  if (names.length === 0) return direct;
  const env = { ...process.env };
  for (const [i, name] of names.entries()) {
    env[ALIAS + i] = env[name];
    delete env[name];
  }
  const words = [
    ...names.map((_, i) => `-u ${ALIAS}${i}`),
    '--',
    ...names.map((name, i) => `'${name.replace(/['\\]/g, '\\$&')}='"$\{${ALIAS}${i}}"`),
  ];
  const aliased = { env, argv: [ENV, '-S', words.join(' ')] };
  // The systems whose env has no -S mostly have a /bin/sh that drops nothing.
  return droppedBy('/bin/sh', names, aliased).length === 0 ? aliased : direct;
}

/** The variables that commands will lack even so, mostly because the shell that runs them drops them too. */
export function lostVariables(shellPath: string, passage: Passage): string[] {
  const names = unassignableNames();
  if (names.length === 0) return [];
  return droppedBy('/bin/sh', names, { ...passage, argv: [...passage.argv, shellPath, '-c', 'exec "$0"'] });
}
