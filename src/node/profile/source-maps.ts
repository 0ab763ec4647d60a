// The source maps that come with a project's built files and with its packages.
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isFile } from '../files/nearest-file.js';
import { lookUp, type Place } from '../load/errors/locate.js';
import { readSource } from '../load/source-text.js';

interface OwnMap {
  json: string;
  /** What its sources are relative to. */
  base: URL;
}

const COMMENT = /^\s*\/\/[#@] sourceMappingURL=(\S+)\s*$/gm;

const maps = new Map<string, OwnMap | null>();

/** The JSON in a `data:` URL. */
function inlineMap(address: string): string {
  const data = address.slice(address.indexOf(',') + 1);
  return address.includes(';base64,') ? Buffer.from(data, 'base64').toString() : decodeURIComponent(data);
}

function readMap(path: string): OwnMap | null {
  const address = [...readSource(path).text.matchAll(COMMENT)].at(-1)?.[1];
  if (!address) return null;
  const url = new URL(address, pathToFileURL(path));
  if (url.protocol !== 'data:' && url.protocol !== 'file:') return null;
  const json = url.protocol === 'file:' ? readSource(fileURLToPath(url)).text : inlineMap(address);
  const { sourceRoot } = JSON.parse(json);
  const base = url.protocol === 'file:' ? url : pathToFileURL(path);
  return { json, base: sourceRoot ? new URL(sourceRoot.replace(/\/?$/, '/'), base) : base };
}

function mapped(place: Place): Place | null {
  if (!maps.has(place.path)) maps.set(place.path, null).set(place.path, readMap(place.path));
  const map = maps.get(place.path);
  const origin = map && lookUp(map.json, place);
  if (!origin) return null;
  const path = fileURLToPath(new URL(origin.path.replace(/[#?]|%(?![\da-f]{2})/gi, encodeURIComponent), map.base));
  // Many packages ship maps without their sources. A line in a file that can be opened is of more use.
  return isFile(path) ? { ...origin, path } : { ...place, name: origin.name };
}

/** A place in a built file as a place in its source. Without a map that can be read, it stays as it is. */
export function sourceOf(place: Place): Place {
  try {
    return mapped(place) ?? place;
  } catch {
    return place;
  }
}
