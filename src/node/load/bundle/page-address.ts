// A page finds a file at its whole path under one folder of the server, so a relative address leads where it does on disk.
import { fileURLToPath, pathToFileURL } from 'node:url';

export const FILES_FOLDER = 'files';

/** A file's address, relative to the page. */
export function addressOf(path: string): string {
  return `${FILES_FOLDER}${pathToFileURL(path).pathname}`;
}

/** The path that an address within that folder stands for; null where it is none. */
export function pathAt(address: string): string | null {
  try {
    return fileURLToPath(`file://${address}`);
  } catch {
    return null;
  }
}

/** Makes a module's `import.meta` from its address. The page's own is the first four parts of any bundle's. */
export const META_MAKER = '__sweepbenchMeta';
export const META_PRELUDE = `const ${META_MAKER} = (address) => { const url = import.meta.url.split('/', 4).join('/') + '/' + address; return { url, resolve: (name) => /^\\.\\.?\\//.test(name) ? new URL(name, url).href : import.meta.resolve(name) }; };`;
