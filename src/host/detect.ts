import { browserHost } from './browser.js';
import type { Host } from './host.js';
import { serverHost } from './server.js';

/** The host for the runtime that is running, with the given parts replaced. */
export function detectHost(overrides: Partial<Host> = {}): Host {
  // Asked first, so that a page under happy-dom or jsdom gets the probes of the Node around it.
  const { process } = globalThis;
  const host = typeof process?.getBuiltinModule === 'function' ? serverHost(process, !overrides.now) : browserHost();
  return { ...host, ...Object.fromEntries(Object.entries(overrides).filter(([, part]) => part !== undefined)) };
}
