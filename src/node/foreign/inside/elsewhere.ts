// A script may run its benchmarks in threads or child processes, where nothing can be measured. While it is listed,
// those get the stand-ins too, so that nothing runs, and leave a mark in a file that the environment names.

const MARK_VARIABLE = 'SWEEPBENCH_DECLARED_ELSEWHERE';

/** What is said of such a script. */
export const ELSEWHERE = 'benchmarks in threads or child processes cannot be measured; declare them in the main thread';

const fs = (): typeof import('node:fs') | undefined => globalThis.process?.getBuiltinModule?.('fs');

/** Called by a stand-in in such a thread or process. */
export function refuseElsewhere(): never {
  const path = globalThis.process?.env[MARK_VARIABLE];
  if (path) fs()?.writeFileSync(path, '');
  throw new Error(ELSEWHERE);
}

/**
 * Has what the script starts get `nodeOptions`, which bring the stand-ins. The function that it returns ends that, and
 * says whether any tried to run a benchmark.
 */
export function watchElsewhere(folder: string, nodeOptions: string): () => boolean {
  const env = fs() && globalThis.process.env;
  if (!env) return () => false;
  const { NODE_OPTIONS: before = '' } = env;
  const path = `${folder}/${process.pid}.elsewhere`;
  Object.assign(env, { [MARK_VARIABLE]: path, NODE_OPTIONS: `${before} ${nodeOptions}` });
  return () => {
    env.NODE_OPTIONS = before;
    return !!fs()?.existsSync(path);
  };
}
