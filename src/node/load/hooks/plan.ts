import type { Repairs, TranslationCache } from '../program.js';

/** What the loader in a worker is told, as a JSON file. */
export interface LoadPlan extends Repairs {
  cache: TranslationCache;
  logPath: string;
  /** The folder to work in, where the runtime had to be started in another. */
  cwd: string;
}
