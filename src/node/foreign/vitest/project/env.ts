// The variables that vitest sets for a file: its own, Vite's, those of the project's .env files, and the configuration's.
import { join, resolve } from 'node:path';
import { parseEnv } from 'node:util';
import { isFile } from '../../../files/nearest-file.js';
import { readSource } from '../../../load/source-text.js';
import { type VitestSettings, vitestVariables } from './config-reader.js';

type Variables = Record<string, string>;

/** `$NAME`, `${NAME}` or `${NAME:-otherwise}`, or an escaped dollar sign. */
const REFERENCE = /\\\$|\$(?:(\w+)|\{(\w+)(?::?-([^}]*))?\})/g;

/** The variables of some .env files, of which later ones win. The environment wins over all. */
export function readEnvFiles(paths: string[], environment: Partial<Variables>): Variables {
  const texts = paths.map((path) => readSource(path).text.replace(/\r\n?/g, '\n'));
  const given: Variables = Object.assign({}, ...texts.map(parseEnv));
  const expand = (name: string, within: string[]): string =>
    environment[name] ??
    (within.includes(name) ? '' : (given[name] ?? '')).replace(REFERENCE, (_, bare, braced, otherwise = '') =>
      bare || braced ? expand(bare ?? braced, [...within, name]) || otherwise : '$',
    );
  return Object.fromEntries(Object.keys(given).map((name) => [name, expand(name, [])]));
}

/** The variables, and the files that they were read from. A simulated page counts as a client, as a real one does. */
export function vitestEnvOf(
  root: string,
  isClient: boolean,
  { mode = 'benchmark', base = '/', envDir = '.', envPrefixes = ['VITE_'], env }: Partial<VitestSettings> = {},
): { env: Variables; files: string[] } {
  const names = envDir === false ? [] : ['.env', '.env.local', `.env.${mode}`, `.env.${mode}.local`];
  const files = names.map((name) => join(resolve(root, envDir || '.'), name)).filter(isFile);
  const all = Object.entries({ ...readEnvFiles(files, process.env), ...process.env });
  const exposed = all.filter(([name]) => envPrefixes.some((prefix) => name.startsWith(prefix)));
  const own = vitestVariables();
  const [DEV, PROD] = own.NODE_ENV === 'production' ? ['', '1'] : ['1', ''];
  const vites = { MODE: mode, BASE_URL: base, DEV, PROD, SSR: isClient ? '' : '1' };
  return { env: { ...own, ...(Object.fromEntries(exposed) as Variables), ...vites, ...env }, files };
}
