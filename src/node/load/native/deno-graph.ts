import { execFile } from 'node:child_process';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { lockFlags } from './deno-config.js';

interface Info {
  modules: {
    specifier: string;
    error?: string;
    dependencies?: { specifier: string; code?: { specifier?: string } }[];
  }[];
}

/** What Deno makes of a program by itself, with its import maps, workspaces and registries. */
export interface DenoGraph {
  /** The local files that it finds. */
  files: string[];
  /** Whether some import leads to no file. */
  incomplete: boolean;
  /** Where it finds an import, as a URL; undefined where it does not, or never came to the importer. */
  resolve(importer: string, specifier: string): string | undefined;
}

/** Asks Deno. Where it cannot say, the graph is empty, and the worker then reports why. */
export async function denoGraphOf(deno: string, path: string, signal: AbortSignal): Promise<DenoGraph> {
  const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1' };
  const options = { cwd: dirname(path), env, signal, maxBuffer: Infinity };
  // Without --no-npm, an older Deno downloads Node's types for any `node:` import.
  const { modules }: Info = await new Promise((resolve) =>
    execFile(deno, ['info', '--json', '--quiet', '--no-npm', ...lockFlags(path), path], options, (error, stdout) =>
      resolve(error || !stdout.startsWith('{') ? { modules: [] } : JSON.parse(stdout)),
    ),
  );
  const isLocal = (url: string): boolean => url.startsWith('file:');
  const missing = new Set(
    modules.filter(({ specifier, error }) => error && isLocal(specifier)).map((m) => m.specifier),
  );
  const found = modules.filter(({ specifier, error }) => !error && isLocal(specifier));
  const byPath = new Map(found.map((module) => [fileURLToPath(module.specifier), module.dependencies]));
  return {
    incomplete: missing.size > 0,
    files: [...byPath.keys()],
    resolve(importer, specifier) {
      const url = byPath.get(importer)?.find((dependency) => dependency.specifier === specifier)?.code?.specifier;
      return url && !missing.has(url) ? url : undefined;
    },
  };
}
