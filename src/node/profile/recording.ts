// What the inspector's two sampling profilers return, in the Chrome DevTools Protocol's terms.
import type { Calls, Landmarks, Span } from '../workers/profile-steps.js';

/** A function in the code that ran. Lines and columns count from 0, and are -1 for the engine's own. */
export interface CallFrame {
  functionName: string;
  scriptId: string;
  url: string;
  lineNumber: number;
  columnNumber: number;
}

/** The contents of a `.cpuprofile` file. Times are in microseconds. */
export interface CpuProfile {
  nodes: { id: number; callFrame: CallFrame; hitCount?: number; children?: number[] }[];
  startTime: number;
  endTime: number;
  /** The node at the top of the stack in each sample. */
  samples: number[];
  timeDeltas: number[];
}

/** A function on a stack that allocated, with an estimate of its bytes. */
export interface HeapNode {
  callFrame: CallFrame;
  selfSize: number;
  children: HeapNode[];
}

/** A function in a script that the runtime translated by itself, and its place in the source, counted from 1. */
export type Traced = [callFrame: CallFrame, place: { line: number; column: number } | null];

/** All that was recorded of one point. */
export interface Recording {
  landmarks: Landmarks;
  /** When the marker ran. */
  marks: Span[];
  /** Everything from before `setup` on. Only `calls` count. */
  cpu: CpuProfile;
  calls: Calls;
  traced: Traced[];
  /** Absent where the runtime has no such profiler. */
  heap?: { head: HeapNode; calls: number };
}
