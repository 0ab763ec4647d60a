import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { foldersUpFrom } from '../../files/nearest-file.js';
import { UsageError } from '../../usage-error.js';
import { isWithin, placeFile } from '../project-files.js';
import type { Dependent } from './dependencies.js';
import { linkPackages } from './link-packages.js';
import { findInstalled, packageFolders } from './manifests.js';
import { INSTALL_ENVIRONMENT } from './package-managers.js';
import { runStep } from './run-step.js';

/** A dependency that the baseline has in another version. */
export interface Replacement {
  name: string;
  /** The real folder of the baseline's version. */
  folder: string;
  version: string;
  /** The versions that the user's project has installed. */
  replaced: string[];
}

/** `name@version`, where the version is anything that package.json takes. */
const SPECIFIER = /^((?:@[\w~][\w.~-]*\/)?[\w~][\w.~-]*)@(.+)$/s;

function versionIn(folder: string): string {
  return String(JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).version);
}

/** Splits a value of `--with`. A tarball or a folder is found from the current folder, as npm would find it. */
export function parseSpecifier(specifier: string): { name: string; wanted: string } {
  const [, name, wanted] = SPECIFIER.exec(specifier) ?? [];
  if (!name) throw new UsageError(`--with ${specifier}: write PACKAGE@VERSION, as in immer@9`);
  const isPath = /^(file:|\.{0,2}[\\/])/.test(wanted) || /^[^:]*\.(tgz|tar\.gz)$/.test(wanted);
  return { name, wanted: isPath ? `file:${resolve(wanted.replace(/^file:/, ''))}` : wanted };
}

/** Installs another version of a dependency beside a copy of the project, and makes the copy's modules import it. */
export async function replaceDependency(
  specifier: string,
  { root, copy, benchFiles }: Dependent,
  signal: AbortSignal,
): Promise<Replacement> {
  const { name, wanted } = parseSpecifier(specifier);
  const packages = packageFolders(copy);
  const installed = packages.flatMap((folder) => findInstalled(join(root, folder), name) ?? []);
  if (installed.length === 0) {
    throw new UsageError(
      `--with ${specifier}: ${name} is not installed in this project, so there is nothing to compare it with`,
    );
  }
  // Above it, it finds its peers among the packages that the bench files have, so they stay the same on both sides.
  const cwd = join(mkdtempSync(join(dirname(copy), 'with-')), 'install');
  const users = benchFiles.flatMap((file) => foldersUpFrom(dirname(file))).filter((folder) => isWithin(root, folder));
  const holders = [...users.map((folder) => relative(root, folder)), ...packages];
  for (const member of holders.filter((folder) => findInstalled(join(copy, folder), name)))
    linkPackages(join(copy, member, 'node_modules'), join(dirname(cwd), 'node_modules'), { root, copy });
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), JSON.stringify({ private: true, dependencies: { [name]: wanted } }));
  if (existsSync(join(root, '.npmrc'))) placeFile(join(root, '.npmrc'), join(cwd, '.npmrc'));
  const command = ['npm', 'install', '--legacy-peer-deps', '--no-audit', '--no-fund'];
  await runStep({ purpose: `installing ${specifier}`, command, cwd, env: INSTALL_ENVIRONMENT }, signal);

  const folder = realpathSync(join(cwd, 'node_modules', name));
  const places = packages.map((member) => join(copy, member, 'node_modules', name));
  for (const place of places.filter((path, i) => i === 0 || existsSync(path))) {
    rmSync(place, { recursive: true, force: true });
    mkdirSync(dirname(place), { recursive: true });
    symlinkSync(folder, place, 'junction');
  }
  return { name, folder, version: versionIn(folder), replaced: [...new Set(installed.map(versionIn))] };
}
