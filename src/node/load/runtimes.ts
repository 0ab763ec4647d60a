import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { UsageError } from '../usage-error.js';

/** The commands that each runtime may be installed as, and where macOS and Windows put browsers. */
const COMMANDS = {
  node: [process.execPath],
  deno: ['deno'],
  bun: ['bun'],
  chromium: [
    'chromium',
    'chromium-browser',
    'google-chrome',
    'chrome',
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    'C:/Program Files/Google/Chrome/Application/chrome.exe',
  ],
  firefox: [
    'firefox',
    'firefox-esr',
    '/Applications/Firefox.app/Contents/MacOS/firefox',
    'C:/Program Files/Mozilla Firefox/firefox.exe',
  ],
};

export type RuntimeName = keyof typeof COMMANDS;

/** An installed runtime. */
export interface Runtime {
  name: RuntimeName;
  path: string;
}

export function isBrowser(name: RuntimeName): name is 'chromium' | 'firefox' {
  return name === 'chromium' || name === 'firefox';
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Each node_modules/.bin from the current folder upwards, as npm scripts see them, and then PATH. */
function searchFolders(): string[] {
  const folders: string[] = [];
  for (let folder = process.cwd(), previous = ''; folder !== previous; previous = folder, folder = dirname(folder)) {
    folders.push(join(folder, 'node_modules', '.bin'));
  }
  return [...folders, ...(process.env.PATH ?? '').split(delimiter).filter(Boolean)];
}

/** The path of the first of these commands that is installed. */
export function findExecutable(commands: readonly string[]): string | null {
  const folders = searchFolders();
  const suffixes = process.platform === 'win32' ? ['', '.exe'] : [''];
  const paths = commands.flatMap((command) => folders.map((folder) => resolve(folder, command)));
  return paths.flatMap((path) => suffixes.map((suffix) => path + suffix)).find(isExecutable) ?? null;
}

function settingOf(name: string): string {
  return `SWEEPBENCH_${name.toUpperCase()}`;
}

/** The path of a runtime: its setting where there is one, else the first that is installed. */
export function findRuntime(name: RuntimeName): string | null {
  const setting = process.env[settingOf(name)];
  return findExecutable(setting ? [setting] : COMMANDS[name]);
}

/** Finds every named runtime, or says which are unknown or missing. */
export function requireRuntimes(names: readonly string[]): Runtime[] {
  const problems: string[] = [];
  const runtimes = [...new Set(names)].flatMap((text): Runtime[] => {
    if (!Object.hasOwn(COMMANDS, text)) {
      throw new UsageError(`unknown runtime "${text}": choose from ${Object.keys(COMMANDS).join(', ')}`);
    }
    const name = text as RuntimeName;
    const path = findRuntime(name);
    if (path) return [{ name, path }];
    const setting = settingOf(name);
    problems.push(
      process.env[setting]
        ? `${name} was not found at ${process.env[setting]}, where ${setting} points`
        : `${name} was not found on PATH or in node_modules/.bin: install it, or set ${setting} to its path`,
    );
    return [];
  });
  if (problems.length > 0) throw new UsageError(problems.join('\n'));
  return runtimes;
}
