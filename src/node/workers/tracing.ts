// What the command and a worker say to each other in the pass that finds which code a point runs.

/** The inspector's commands that start V8's block coverage. They come before a bench file is loaded. */
export const START_COVERAGE: [method: string, params?: object][] = [
  // The debugger has the scripts' texts. Switching it off again would lose the coverage.
  ['Debugger.enable'],
  ['Debugger.setSkipAllPauses', { skip: true }],
  ['Profiler.enable'],
  ['Profiler.startPreciseCoverage', { callCount: true, detailed: true }],
];

/** Asks a process for its `Use`. */
export interface UseStep {
  type: 'use';
}

/** What a process has used since it was last asked, as far as its runtime lets that be seen. */
export interface Use {
  /** Modules of any kind: scripts, JSON, addons. */
  modules?: string[];
  /** The files and folders that it has read or looked for. */
  files?: string[];
  /** Whether it has started a thread or a process. */
  hasThreads?: boolean;
  /** Whether it has loaded something that reads files past Node's functions for that, as an addon may. */
  isBlind?: boolean;
}
