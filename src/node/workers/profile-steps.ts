// What the command and a worker say to each other in the profile pass.
import type { UseStep } from './tracing.js';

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

/** Asks a process where some places in the code that it ran are in their sources. Lines and columns count from 0. */
export interface TraceStep {
  type: 'trace';
  places: { url: string; lineNumber: number; columnNumber: number }[];
}

/** The steps that only a process can take. */
export type ProcessStep = InspectorStep | TraceStep | UseStep;

/** What `open` finds: how to know the worker's own work in a profile. */
export interface Landmarks {
  /** The URL of the worker's script. */
  script: string;
  /** The name of the function in it that calls the user's. */
  loop: string;
  /** The name of a function in it that marks the clock. `close` finds the spans in which it ran. */
  marker: string;
}

/** What `call` finds. */
export interface Calls {
  count: number;
  /** The time that they took. */
  elapsedMs: number;
  awaited: boolean;
  /** Whether the function said how long it took, as those of other tools may. */
  timesItself: boolean;
  /** When calls were under way, and no hook was. */
  spans: Span[];
  /** How long the worker kept still before and after each span. */
  gapMs: number;
}

/** What came of a step: what it found, or why it failed. */
export interface StepAnswer {
  value?: unknown;
  failure?: string;
}
