import type { LoadPlan } from '../hooks/plan.js';
import { writeForRun } from './run-file.js';

/** Saves a plan for workers. Returns its path, and the URL of the loader that follows it. */
export function savePlan(plan: Omit<LoadPlan, 'cwd'>): { planPath: string; loaderUrl: string } {
  const planPath = writeForRun(plan.cache, JSON.stringify({ ...plan, cwd: process.cwd() }), 'json');
  const loaderUrl = new URL(`./worker-loader.js?plan=${encodeURIComponent(planPath)}`, import.meta.url).href;
  return { planPath, loaderUrl };
}
