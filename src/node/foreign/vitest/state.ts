// vitest's `expect` and `vi` read the state of the worker that they expect to run in: up to version 3, on import.

/** What `vi.useFakeTimers` replaces by default up to version 2. Later ones replace nearly all, without being told. */
const FAKED = ['setTimeout', 'clearTimeout', 'setImmediate', 'clearImmediate', 'setInterval', 'clearInterval', 'Date'];

/** What that state is made from. */
export interface VitestFacts {
  version?: number;
  filepath: string;
  environment: string;
  /** From the configuration. */
  fakeTimers: object;
  provide: object;
}

/** Installs as much of it as they need. */
export function installVitestState({ version = 4, filepath, environment, fakeTimers, provide }: VitestFacts): void {
  const timers = { loopLimit: 10_000, shouldClearNativeTimers: true, ...(version < 3 && { toFake: FAKED }) };
  const scope = globalThis as { __vitest_worker__?: object; __sweepbenchVite?: { env: object } };
  scope.__vitest_worker__ = {
    config: { fakeTimers: { ...timers, ...fakeTimers }, expect: {}, sequence: {} },
    ctx: {},
    environment: { name: environment },
    filepath,
    metaEnv: scope.__sweepbenchVite?.env,
    providedContext: provide,
  };
}
