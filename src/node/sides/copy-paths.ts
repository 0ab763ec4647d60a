// A copy of the project is gone by the time that anyone reads of it, so its paths are not shown.
import { relative, sep } from 'node:path';
import { pathToFileURL } from 'node:url';

/** A message with the paths in a folder made relative to that. */
export function withoutFolder(message: string, folder: string): string {
  const ways = [`${pathToFileURL(folder).href}/`, relative('.', folder) + sep, folder + sep];
  return ways.reduce((text, way) => text.replaceAll(way, ''), message);
}

/** The path that a file of a copy has in the project. Any other stays as it is. */
export function pathInProject(path: string, copy: string, project: string): string {
  return path.startsWith(copy + sep) ? project + path.slice(copy.length) : path;
}
