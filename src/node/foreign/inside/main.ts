// What the entry that is made for another tool's file imports.
import { installDenoBench } from '../deno-bench/stand-in.js';
import type { ForeignScript } from '../script.js';
import { installViteMeta } from '../vitest/vite-meta.js';
import { RECORDER } from './group.js';
import { Recording, type ScriptFacts } from './recording.js';

export { installDom } from '../vitest/dom.js';
export { installVitestState } from '../vitest/state.js';

/** How a file is to be run. */
export interface ScriptPlan extends ScriptFacts {
  path: string;
  usesDenoBench: boolean;
  /** The variables that vitest would have set. */
  env?: Record<string, string>;
}

/** Sets a global, or a property below one, as in `process.env.MODE`. */
export function defineGlobal(name: string, value: unknown): void {
  const keys = name.replace(/^import\.meta\.env\b/, '__sweepbenchVite.env').split('.');
  let owner = globalThis as unknown as Record<string, object>;
  for (const key of keys.slice(0, -1)) {
    owner[key] ??= {};
    owner = owner[key] as Record<string, object>;
  }
  // The environment holds text alone, where "false" would be true.
  Reflect.set(owner, keys[keys.length - 1], name.startsWith('import.meta.env.') && value === false ? '' : value);
}

/** A file for another tool, which `load` imports. */
export function foreignScript(plan: ScriptPlan, load: () => Promise<unknown>): ForeignScript {
  return {
    async collectForSweepbench(last) {
      const { process } = globalThis;
      // A script may read its arguments, or ask whether it is the one that was started.
      process?.argv?.splice(1, Number.POSITIVE_INFINITY, plan.path);
      installViteMeta(plan.env);
      const recording = new Recording(plan, last);
      Object.assign(globalThis, { [RECORDER]: recording });
      const removeDeno = plan.usesDenoBench ? installDenoBench() : undefined;
      return recording.collect(load).finally(removeDeno);
    },
  };
}
