import { accessSync, constants, realpathSync } from 'node:fs';
import { basename, delimiter, dirname, join, resolve } from 'node:path';
import { foldersUpFrom, isFile } from '../../files/nearest-file.js';
import { UsageError } from '../../usage-error.js';
import { binaryOfPackage, isBinary } from './npm-binary.js';

/** The commands that each runtime may be installed as, and where macOS and Windows put browsers. */
const COMMANDS = {
  node: [process.execPath],
  deno: ['deno'],
  bun: ['bun'],
  chromium: [
    'chromium',
    'chromium-browser',
    'google-chrome',
    'google-chrome-stable',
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
  webkit: ['WebKitWebDriver', 'safaridriver'],
};

export type RuntimeName = keyof typeof COMMANDS;

/** An installed runtime. */
export interface Runtime {
  name: RuntimeName;
  path: string;
}

export type BrowserName = Exclude<RuntimeName, 'node' | 'deno' | 'bun'>;

export function isBrowser(name: RuntimeName): name is BrowserName {
  return name === 'chromium' || name === 'firefox' || name === 'webkit';
}

/** Whether a runtime's path is that of Safari's driver, which allows one session at a time. */
export function isSafari(path: string): boolean {
  return basename(path) === 'safaridriver';
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return isFile(path);
  } catch {
    return false;
  }
}

/** Each node_modules/.bin from the current folder upwards, as npm scripts see them, and then PATH. */
function searchFolders(): string[] {
  const bins = foldersUpFrom(process.cwd()).map((folder) => join(folder, 'node_modules', '.bin'));
  return [...bins, ...(process.env.PATH ?? '').split(delimiter).filter(Boolean)];
}

/** Where a command may be. On Windows a file with no extension is a script for `sh`, which cannot be started. */
function placeOf(command: string, folder: string): string {
  return resolve(folder, process.platform === 'win32' && !/\.(exe|com)$/i.test(command) ? `${command}.exe` : command);
}

function placesOf(commands: readonly string[]): string[] {
  const folders = searchFolders();
  return commands.flatMap((command) => folders.map((folder) => placeOf(command, folder)));
}

/** The path of the first of these commands that is installed. */
export function findExecutable(commands: readonly string[]): string | null {
  return placesOf(commands).find(isExecutable) ?? null;
}

/** The npm package that a command of Deno or Bun belongs to, where the command is only a stand-in for the binary. */
function packageBehind(path: string, name: string): string | undefined {
  if (!isFile(path) || isBinary(path)) return undefined;
  // Windows has scripts in place of links: in node_modules/.bin, or beside the global node_modules.
  const beside = process.platform === 'win32' ? ['..', 'node_modules'].map((up) => join(dirname(path), up, name)) : [];
  return [...foldersUpFrom(dirname(realpathSync(path))).slice(0, 2), ...beside].find(
    (folder) =>
      basename(folder) === name && basename(dirname(folder)) === 'node_modules' && isFile(join(folder, 'package.json')),
  );
}

/** As `findExecutable`, but goes behind the command that npm installs. Throws where there is no binary behind it. */
function findBinary(name: 'deno' | 'bun', command: string): string | null {
  for (const folder of searchFolders()) {
    const executable = placeOf(command, folder);
    const npmPackage = packageBehind(resolve(folder, command), name);
    const binary = npmPackage && binaryOfPackage(npmPackage, name);
    if (binary && isExecutable(binary)) return binary;
    if (npmPackage)
      throw new UsageError(
        `${npmPackage} was installed without its binary: run npm rebuild ${name}, with scripts allowed`,
      );
    if (isExecutable(executable)) return executable;
  }
  return null;
}

function settingOf(name: string): string {
  return `SWEEPBENCH_${name.toUpperCase()}`;
}

/** The path of a runtime: its setting where there is one, else the first that is installed. */
export function findRuntime(name: RuntimeName): string | null {
  const setting = process.env[settingOf(name)];
  if (name === 'deno' || name === 'bun') return findBinary(name, setting || name);
  return findExecutable(setting ? [setting] : COMMANDS[name]);
}

/** Every installation of a browser, in the order of preference. There is none besides the one that its setting names. */
export function installedAs(name: BrowserName): string[] {
  const paths = process.env[settingOf(name)] ? [] : placesOf(COMMANDS[name]).filter(isExecutable);
  const real = paths.map((path) => realpathSync(path));
  return paths.filter((_, i) => real.indexOf(real[i]) === i);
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
    const wanted = name === 'webkit' ? 'its driver (apt install webkit2gtk-driver xvfb)' : 'it';
    problems.push(
      process.env[setting]
        ? `${name} was not found at ${process.env[setting]}, where ${setting} points`
        : `${name} was not found on PATH or in node_modules/.bin: install ${wanted}, or set ${setting} to its path`,
    );
    return [];
  });
  if (problems.length > 0) throw new UsageError(problems.join('\n'));
  return runtimes;
}
