import type { Substitutes } from './substitutes.js';

/** Files that take the place of others: by the importer's path, then by the specifier that it uses. */
export type Redirects = Record<string, Record<string, string>>;

/** What must be repaired for a runtime to load a bench file's modules itself. */
export interface Repairs {
  substitutes: Substitutes;
  redirects: Redirects;
  /** Deno and Bun: the translations of files that they would misread, by the original's path. */
  copies: Record<string, string>;
  /** Node: the scripts that need no translation, so that a worker spends no time on finding that out. */
  plain: string[];
  /** Node: the translated files that load as ES modules with the bench file. `require` must get the same instances. */
  esModules: string[];
  /** Node: whether imports have to pass through our hooks, which cost an older Node a thread. */
  hooks: boolean;
  /**
   * Node: what is known to need them. Only the bench `file`; its `imports`, which would be the same under `require`; or
   * `more` than that.
   */
  hookedFor?: 'file' | 'imports' | 'more';
  /** Node: whether the threads and processes that the benchmark starts need the hooks too. */
  inherited: boolean;
}

/** Where one runtime's translations are kept for the run, and the syntax that they may use. */
export interface TranslationCache {
  folder: string;
  /** As esbuild names it. */
  target: string;
  /** Whether they are for other tools' files, which expect to be the script that was started, or Vite's `env`. */
  foreign?: boolean;
  /** A file that `require` is to get as CommonJS, even if it is plain JavaScript. */
  required?: string;
}

/** A bench file with all that it imports, ready for one runtime. */
export interface Program {
  /** As the user named it. */
  file: string;
  /** What a worker imports: the bench file itself, or its bundle. */
  path: string;
  /** What it imports in place of another tool's file. */
  entry?: string;
  /** A digest of `sources`, the same in every checkout. */
  digest: string;
  /** The project's scripts and JSON files that are imported by a fixed name. */
  sources: string[];
  /** The project's other files that are known to take part: those that the sources name, and configuration. */
  relatedFiles: string[];
  /** The installed files that the project imports. */
  packages: string[];
  /** The file to which workers append the modules that they load. */
  logPath: string;
  cache: TranslationCache;
  repairs: Repairs;
  /** Flags that its runtime is to be started with. */
  flags?: string[];
  /** A bundle's source map, as JSON. */
  sourceMap?: string;
  /** What the project asks for and does not get, to be said with any error. */
  unsupported?: string;
}

/** The repairs that a bundle needs: none. */
export const NO_REPAIRS: Repairs = {
  substitutes: {},
  redirects: {},
  copies: {},
  plain: [],
  esModules: [],
  hooks: false,
  inherited: false,
};
