// Picks the samples that belong to a point's calls, and cuts their stacks down to the user's code. A stack shows whose
// work it is where it has a frame of ours. What follows an `await`, a collection and a wait have none: those go by time.
import type { Landmarks } from '../workers/profile-steps.js';
import type { Frame, FrameFinder } from './frames.js';
import type { CallFrame, HeapNode, Recording } from './recording.js';
import { clockOffsetMs, isWithin } from './sample-clock.js';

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

/** Stands for a case that is a built-in function, which has no frame. */
const BUILT_IN: Frame = { name: '(native code)', path: null, line: null, column: null };

const withoutScheme = (url: string): string =>
  url.startsWith('file://') ? decodeURI(url.slice('file://'.length)) : url;

/** Gives the function that reads a stack, from the reading of its callers and its innermost frame. */
function reader({ script, loop, marker }: Landmarks, find: FrameFinder): (above: Reading, last: CallFrame) => Reading {
  const ownScript = withoutScheme(script);
  return (above, callFrame) => {
    const { url, functionName } = callFrame;
    const inWorker = withoutScheme(url) === ownScript;
    if (inWorker && functionName === loop) return { ...ROOT, owner: 'call', endsInOurs: true };
    if (inWorker && above.owner !== 'call') {
      return { ...ROOT, owner: 'ours', endsInOurs: true, isMarker: above.isMarker || functionName === marker };
    }
    if (above.owner === 'ours') return above;
    const frame = inWorker ? null : find(callFrame);
    return { ...above, stack: frame ? [...above.stack, frame] : above.stack, endsInOurs: !frame };
  };
}

/** The stack of each sample that was taken in a call, in order. */
export function sampledStacks({ cpu, calls, landmarks }: Recording, find: FrameFinder): Stack[] {
  const read = reader(landmarks, find);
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
  // The marks are the first thing after the start, so that is near enough on a machine too busy to have sampled them.
  const offsetMs = clockOffsetMs(markedMs, landmarks.marks) ?? (samples[0]?.timeMs ?? 0) - landmarks.marks[0][0];
  const whole = [[calls.spans[0][0], calls.spans[calls.spans.length - 1][1]]] satisfies typeof calls.spans;
  const during = samples.flatMap(({ timeMs, reading }) =>
    reading.owner !== 'ours' && isWithin(reading.owner === 'call' ? whole : calls.spans, timeMs - offsetMs)
      ? reading
      : [],
  );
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
  find: FrameFinder,
  sampled: Set<Frame>,
): Map<Frame, number> {
  const read = reader(landmarks, find);
  const bytes = new Map<Frame, number>();
  const queue = head.children.map((node): [HeapNode, Reading] => [node, ROOT]);
  for (const [node, above] of queue) {
    const reading = read(above, node.callFrame);
    for (const child of node.children) queue.push([child, reading]);
    const placed = reading.stack.filter(({ path }) => path !== null);
    const site = placed.at(-1) ?? reading.stack.at(-1);
    const isInCall = reading.owner === 'call' || (reading.owner === 'unknown' && placed.some(isSampledSource));
    if (site && isInCall && !reading.endsInOurs) bytes.set(site, (bytes.get(site) ?? 0) + node.selfSize / calls);
  }
  return bytes;

  function isSampledSource(frame: Frame): boolean {
    return sampled.has(frame) && !frame.isRuntime;
  }
}
