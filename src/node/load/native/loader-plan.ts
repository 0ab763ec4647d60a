import type { LoadPlan } from '../hooks/plan.js';
import { writeForRun } from './run-file.js';

/** The loader. Imported by this URL, it takes its plan's path from the worker's arguments. */
export const LOADER_URL = new URL('./worker-loader.js', import.meta.url).href;

/** Saves a plan for workers, and returns its path. */
export function savePlan(plan: Omit<LoadPlan, 'cwd'>): string {
  return writeForRun(plan.cache, JSON.stringify({ ...plan, cwd: process.cwd() }), 'json');
}

/**
 * The loader for Node, whose threads and child processes have other arguments. No other runtime can take this URL:
 * Bun drops the query, and Deno refuses an encoded slash under node_modules.
 */
export function nodeLoaderUrl(planPath: string): string {
  return `${LOADER_URL}?plan=${encodeURIComponent(planPath)}`;
}
