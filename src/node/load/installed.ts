import { dirname, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const OWN_FOLDER = dirname(fileURLToPath(import.meta.url));

/** Whether a file belongs to an installed package, this one included. Any other is the project's own. */
export function isInstalled(path: string): boolean {
  return path.split(sep).includes('node_modules') || dirname(path) === OWN_FOLDER;
}
