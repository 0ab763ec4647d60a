// What Vite adds to `import.meta`. Translations and bundles reach it through a global.
import { noBenchmark } from '../script.js';

/** The environment holds text alone, so these are turned to and from it. */
const SWITCHES: PropertyKey[] = ['DEV', 'PROD', 'SSR'];

function withSwitches(variables: Record<string, unknown>): object {
  return new Proxy(variables, {
    get: (_, name: string) => (SWITCHES.includes(name) ? !!variables[name] : variables[name]),
    set: (_, name, value) => Reflect.set(variables, name, SWITCHES.includes(name) ? (value ? '1' : '') : value),
  });
}

function glob(): never {
  throw noBenchmark('import.meta.glob is not supported: import the files by name', new Error().stack);
}

/** Installs it. With Vite's variables it is as vitest has it; without, `env` is the plain environment, as in Bun. */
export function installViteMeta(variables?: Record<string, string>): void {
  const env = Object.assign(globalThis.process?.env ?? {}, variables);
  Object.assign(globalThis, { __sweepbenchVite: variables ? { env: withSwitches(env), glob } : { env } });
}
