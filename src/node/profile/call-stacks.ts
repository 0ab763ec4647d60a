// Picks the samples that belong to a point's calls, and cuts their stacks down to the user's code. A stack shows whose
// work it is where it has a frame of ours. What follows an `await`, a collection and a wait have none: those go by time.
import type { Landmarks, Span } from '../workers/profile-steps.js';
import type { Frame, Frames } from './frames.js';
import type { CallFrame, HeapNode, Recording } from './recording.js';
import { isWithin, matchClocks } from './sample-clock.js';

/** Functions, the outermost first. */
export type Stack = Frame[];

/** Where a stack stands: outside all our frames, in our own work or a hook, or in a call that our loop made. */
type Owner = 'unknown' | 'ours' | 'call';

interface Reading {
  owner: Owner;
  stack: Stack;
  /** Whether its innermost frame is ours. */
  endsInOurs: boolean;
  isMarker: boolean;
}

const ROOT: Reading = { owner: 'unknown', stack: [], endsInOurs: false, isMarker: false };

/** V8 keeps the innermost 255 frames of a sample. A stack this deep may have lost ours. */
const CUT_SHORT_FROM = 200;

/** Stands for a case that is a built-in function, which has no frame. */
const BUILT_IN: Frame = { name: '(native code)', path: null, line: null, column: null };

/** Gives the function that reads a stack, from the reading of its callers and its innermost frame. */
function reader({ script, loop, marker }: Landmarks, frames: Frames): (above: Reading, last: CallFrame) => Reading {
  return (above, callFrame) => {
    const { url, functionName } = callFrame;
    const inWorker = url === script;
    if (inWorker && functionName === loop) return { ...ROOT, owner: 'call', endsInOurs: true };
    const frame = inWorker ? null : frames.find(callFrame);
    if (!frame && above.owner !== 'call') {
      return { ...ROOT, owner: 'ours', endsInOurs: true, isMarker: above.isMarker || functionName === marker };
    }
    if (above.owner === 'ours') return above;
    return { ...above, stack: frame ? [...above.stack, frame] : above.stack, endsInOurs: !frame };
  };
}

/** Where no call is awaited, a stack without our loop is a call's only if it is the engine's, or was cut short. */
function mayBeInCall({ owner, stack }: Reading, awaited: boolean): boolean {
  if (owner !== 'unknown') return owner === 'call';
  return awaited || stack.length >= CUT_SHORT_FROM || (stack.length === 1 && stack[0].path === null);
}

/** The stack of each sample that was taken in a call, in order. Null where calls cannot be told from hooks. */
export function sampledStacks({ cpu, calls, landmarks, marks }: Recording, frames: Frames): Stack[] | null {
  const read = reader(landmarks, frames);
  const nodes = new Map(cpu.nodes.map((node) => [node.id, node]));
  const readings = new Map([[cpu.nodes[0].id, ROOT]]);
  // A Map's iteration goes on through the entries that are added meanwhile.
  for (const [id, above] of readings) {
    for (const child of nodes.get(id)?.children ?? []) {
      const node = nodes.get(child);
      if (node) readings.set(child, read(above, node.callFrame));
    }
  }
  let timeUs = cpu.startTime;
  const samples = cpu.samples.map((id, i) => {
    timeUs += cpu.timeDeltas[i];
    return { timeMs: timeUs / 1000, reading: readings.get(id) ?? ROOT };
  });
  const markedMs = samples.flatMap(({ timeMs, reading }) => (reading.isMarker ? timeMs : []));
  const { offsetMs, isSure } = matchClocks(cpu.startTime / 1000, markedMs, marks);
  if (calls.gapMs > 0 && !isSure) return null;
  const whole: Span[] = [[calls.spans[0][0], calls.spans[calls.spans.length - 1][1]]];
  const widened = calls.spans.map(([from, to]): Span => [from - calls.gapMs / 2, to + calls.gapMs / 2]);
  const during = samples.flatMap(({ timeMs, reading }) => {
    // The engine's own work has no gaps around it.
    const spans = reading.owner === 'call' ? whole : reading.stack.some(({ path }) => path) ? widened : calls.spans;
    return mayBeInCall(reading, calls.awaited) && isWithin(spans, timeMs - offsetMs) ? reading : [];
  });
  const hasFrame = during.some(({ owner, stack }) => owner === 'call' && stack.length > 0) || calls.awaited;
  return during.flatMap(({ owner, stack, endsInOurs }) => {
    if (!hasFrame && owner === 'call') return [[BUILT_IN]];
    return endsInOurs || stack.length === 0 ? [] : [stack];
  });
}

/**
 * The bytes a call that each function allocates. What a built-in function allocates goes to its caller. These samples
 * have no times, so after an `await` only a function that was `sampled` in calls is taken for part of one.
 */
export function allocatedBytes(
  { head, calls }: NonNullable<Recording['heap']>,
  landmarks: Landmarks,
  frames: Frames,
  sampled: Set<Frame>,
): Map<Frame, number> {
  const read = reader(landmarks, frames);
  const bytes = new Map<Frame, number>();
  const queue = head.children.map((node): [HeapNode, Reading] => [node, ROOT]);
  for (const [node, above] of queue) {
    const reading = read(above, node.callFrame);
    for (const child of node.children) queue.push([child, reading]);
    const placed = reading.stack.filter(({ path }) => path !== null);
    const site = placed.at(-1) ?? reading.stack.at(-1);
    const isInCall =
      reading.owner === 'call' ||
      (reading.owner === 'unknown' && placed.some((frame) => sampled.has(frame) && !frame.isRuntime));
    if (site && isInCall && !reading.endsInOurs) bytes.set(site, (bytes.get(site) ?? 0) + node.selfSize / calls);
  }
  return bytes;
}
