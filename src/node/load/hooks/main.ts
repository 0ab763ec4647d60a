// The entry of the loader. Importing it prepares the thread that does so, by the plan that its URL or the worker's
// arguments name.
import { readFileSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import process from 'node:process';
import { isInstalled } from '../installed.js';
import { logModule } from '../watch/module-log.js';
import { type BunGlobal, installBunPlugin } from './bun-plugin.js';
import { type ImportHooks, importHooks } from './import-hooks.js';
import type { LoadPlan } from './plan.js';
import { hookRequireReading, hookRequireResolution } from './require-hooks.js';

/** For each major version, the first Node whose hooks in the same thread leave imported CommonJS whole. */
const SOUND_HOOKS_FROM: Record<number, number> = { 22: 22.003, 24: 11.001, 25: 1 };

const query = new URL(import.meta.url).searchParams;
const planPath = query.get('plan') ?? process.argv[3];
const plan: LoadPlan = JSON.parse(readFileSync(planPath, 'utf8'));
const hooks = importHooks(plan);

function hasSoundHooks(): boolean {
  const [major, minor, patch] = process.versions.node.split('.').map(Number);
  return major > 25 || minor + patch / 1000 >= SOUND_HOOKS_FROM[major];
}

function install(): void {
  const { Bun, Deno } = globalThis as { Bun?: BunGlobal; Deno?: object };
  if (Bun) {
    installBunPlugin(Bun, plan);
    return;
  }
  hookRequireResolution(plan);
  if (Deno) {
    process.chdir(plan.cwd);
    return;
  }
  hookRequireReading(plan);
  if (!plan.hooks) return;
  if (hasSoundHooks()) (Module as unknown as { registerHooks(hooks: ImportHooks): void }).registerHooks(hooks);
  else Module.register(`${import.meta.url}&hooks`);
}

if (!query.has('hooks')) install();

/** For Node's thread of hooks. */
export const { resolve, load } = hooks;

const { cache } = createRequire(import.meta.url);
const seen = new Set<string>();

/** Logs the modules that `require` has loaded, and in Bun those of `import` too. */
export function logLoaded(): void {
  // Any new line tells the command that the sources have been read again.
  logModule(plan.logPath, planPath, false);
  for (const path of Object.keys(cache)) {
    if (!seen.has(path) && isAbsolute(path) && !isInstalled(path)) logModule(plan.logPath, path, false);
    seen.add(path);
  }
}
