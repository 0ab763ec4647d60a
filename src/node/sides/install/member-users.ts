import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { manifestOf } from '../../files/manifest.js';
import { isOwn } from '../project-files.js';
import { findInstalled } from './manifests.js';

/** Where a package's own dependencies lie, and where pnpm and Bun list the indirect ones. */
const PLACES = ['node_modules', 'node_modules/.pnpm/node_modules', 'node_modules/.bun/node_modules'];

function packagesIn(folder: string): string[] {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => !name.startsWith('.')) : [];
  return names.flatMap((name) => (name.startsWith('@') ? packagesIn(join(folder, name)) : [join(folder, name)]));
}

/** Whether an installed package imports one of the project's own `members`, as a plug-in does its host. */
export function installedUsesMember(root: string, members: string[]): boolean {
  const names = new Set(members.map((member) => manifestOf(join(root, member)).name));
  const isMember = (path?: string): boolean => !!path && isOwn(root, realpathSync(path));
  const installed = members.flatMap((member) => PLACES.flatMap((place) => packagesIn(join(root, member, place))));
  return installed.some((folder) => {
    const { dependencies, peerDependencies } = manifestOf(folder);
    return Object.keys({ ...Object(dependencies), ...Object(peerDependencies) }).some(
      (name) => names.has(name) && !isMember(folder) && isMember(findInstalled(realpathSync(folder), name)),
    );
  });
}
