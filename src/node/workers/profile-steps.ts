// What the command and a worker say to each other in the profile pass.

/** From when to when, on the worker's `performance.now()`. */
export type Span = [startMs: number, endMs: number];

/** To set a point up, to call it for some time, to tear it down. */
export type ProfileStep = { type: 'open'; index: number } | { type: 'call'; lengthMs: number } | { type: 'close' };

/** A command of the Chrome DevTools Protocol, for a process' own inspector. */
export interface InspectorStep {
  type: 'inspect';
  method: string;
  params?: object;
}

/** What `open` finds: how to know the worker's own work in a profile. */
export interface Landmarks {
  /** The URL of the worker's script. */
  script: string;
  /** The name of the function in it that calls the user's. */
  loop: string;
  /** The name of a function in it that ran during `marks`, and at no other time. */
  marker: string;
  marks: Span[];
}

/** What `call` finds. */
export interface Calls {
  count: number;
  /** The sum of `spans`. */
  elapsedMs: number;
  awaited: boolean;
  /** When calls were under way, and no hook was. */
  spans: Span[];
}

/** What came of a step: what it found, or why it failed. */
export interface StepAnswer {
  value?: unknown;
  failure?: string;
}
