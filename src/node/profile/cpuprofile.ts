// The file that Chrome's DevTools and speedscope open: the samples of the calls alone, at their places in the sources.
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describeValue } from '../../result/params.js';
import type { BenchPoint } from '../runner/catalogue.js';
import type { Stack } from './call-stacks.js';
import type { Frame } from './frames.js';
import type { CpuProfile } from './recording.js';
import type { Rebase } from './shares.js';

/** Leaves room for the rest of a name within the 255 bytes that file systems allow. */
const MOST_NAME_CHARACTERS = 50;

type Node = Required<CpuProfile['nodes'][number]>;

const ROOT: Frame = { name: '(root)', path: null, line: null, column: null };

/** A profile of some samples, which are spread evenly over the time that they were taken in. */
export function toCpuProfile(samples: Stack[], elapsedMs: number, rebase: Rebase = (path) => path): CpuProfile {
  const nodes: Node[] = [];
  const scripts = new Map<string | null, number>([[null, 0]]);
  const callees = new Map<Node, Map<Frame, Node>>();
  function addNode({ name, path, line, column }: Frame): Node {
    scripts.set(path, scripts.get(path) ?? scripts.size);
    const callFrame = {
      functionName: name,
      scriptId: String(scripts.get(path)),
      url: path && isAbsolute(path) ? pathToFileURL(rebase(path)).href : (path ?? ''),
      lineNumber: (line ?? 0) - 1,
      columnNumber: (column ?? 0) - 1,
    };
    const node = { id: nodes.length + 1, callFrame, hitCount: 0, children: [] };
    nodes.push(node);
    callees.set(node, new Map());
    return node;
  }
  function calleeOf(caller: Node, frame: Frame): Node {
    const known = callees.get(caller)?.get(frame);
    if (known) return known;
    const node = addNode(frame);
    caller.children.push(node.id);
    callees.get(caller)?.set(frame, node);
    return node;
  }
  const root = addNode(ROOT);
  const leaves = samples.map((stack) => stack.reduce(calleeOf, root));
  for (const leaf of leaves) leaf.hitCount++;
  const stepUs = Math.max(Math.round((elapsedMs * 1000) / samples.length), 1);
  return {
    nodes,
    // DevTools takes a start of 0 for none.
    startTime: stepUs,
    endTime: stepUs * (samples.length + 2),
    samples: leaves.map(({ id }) => id),
    timeDeltas: leaves.map(() => stepUs),
  };
}

/** A point's file, as in `3-sort-typed-n=10-node.cpuprofile`. The index keeps it apart from any other, in any shard. */
export function fileNameOf({ index, benchmark, case: name, params, entry }: BenchPoint, suffix?: string): string {
  const values = Object.entries(params).map(([key, value]) => `${key}=${describeValue(value)}`);
  const words = [benchmark, name, ...values].join('-').replace(/[^\p{L}\p{N}=.-]+/gu, '_');
  const parts = [index, [...words].slice(0, MOST_NAME_CHARACTERS).join(''), entry.runtime.name, suffix];
  return `${parts.filter((part) => part !== undefined).join('-')}.cpuprofile`;
}
