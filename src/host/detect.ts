import { browserHost } from './browser.js';
import { coreProbe } from './core-probe.js';
import type { Host } from './host.js';
import { serverHost } from './server.js';

/** The host for the runtime that is running, with the given parts replaced. */
export function detectHost(overrides: Partial<Host> = {}): Host {
  // Asked first, so that a page under happy-dom or jsdom gets the probes of the Node around it.
  const { process } = globalThis;
  const host = typeof process?.getBuiltinModule === 'function' ? serverHost(process, !overrides.now) : browserHost();
  // A clock of the user's may not be one that our loops move.
  const core = overrides.now ? null : coreProbe(host.now);
  return { ...host, core, ...Object.fromEntries(Object.entries(overrides).filter(([, part]) => part !== undefined)) };
}
