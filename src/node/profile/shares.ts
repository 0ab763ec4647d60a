// From sampled stacks to what a result keeps of them.

import { isAbsolute, relative, sep } from 'node:path';
import type { AllocationSite, CodePlace, Profile } from '../../result/result.js';
import { sum } from '../../stats/sum.js';
import type { Stack } from './call-stacks.js';
import type { Frame } from './frames.js';

/** A result keeps this many functions for their own time. Together the rest are seldom more than a percent. */
const MOST_FUNCTIONS = 100;
const MOST_SITES = 20;

/** The call tree keeps what a flame graph can show: nodes of a few pixels, and no more than this many. */
const LEAST_NODE_SHARE = 0.002;
const MOST_NODES = 500;

/** A site below this share of all the bytes may rest on one sample. */
const LEAST_SITE_SHARE = 0.002;

/** Below this many bytes a call, it is the engine's bookkeeping that was sampled. */
const LEAST_SITE_BYTES = 1;

/** Changes a file's whole path before it is made relative. */
export type Rebase = (path: string) => string;

interface TreeNode {
  frame: Frame;
  depth: number;
  samples: number;
  children: Map<Frame, TreeNode>;
}

function placeOf({ name, path, line }: Frame, rebase: Rebase): CodePlace {
  return { name, file: path && isAbsolute(path) ? relative('.', rebase(path)).replaceAll(sep, '/') : path, line };
}

/** Five digits are more than sampling knows, and keep the JSON short. */
const rounded = (value: number): number => Number(value.toPrecision(5));

function add<Key>(counts: Map<Key, number>, key: Key, count: number): void {
  counts.set(key, (counts.get(key) ?? 0) + count);
}

/** The largest nodes of the call tree, each caller before its callees. A function that calls itself is one node. */
function treeOf(stacks: Map<Stack, number>, leastSamples: number): TreeNode[] {
  const roots = new Map<Frame, TreeNode>();
  for (const [stack, samples] of stacks) {
    let siblings = roots;
    for (const [depth, frame] of stack.filter((frame, i) => frame !== stack[i - 1]).entries()) {
      const node = siblings.get(frame) ?? { frame, depth, samples: 0, children: new Map() };
      siblings.set(frame, node);
      node.samples += samples;
      siblings = node.children;
    }
  }
  const walk = (siblings: Map<Frame, TreeNode>): TreeNode[] =>
    [...siblings.values()]
      .filter(({ samples }) => samples >= leastSamples)
      .sort((a, b) => b.samples - a.samples)
      .flatMap((node) => [node, ...walk(node.children)]);
  const nodes = walk(roots);
  // The sort is stable, so no callee is kept without its caller.
  const kept = new Set(nodes.toSorted((a, b) => b.samples - a.samples).slice(0, MOST_NODES));
  return nodes.filter((node) => kept.has(node));
}

/** Shares the time of a call among functions, as the samples fell. */
export function shareTime(samples: Stack[], callNs: number, rebase: Rebase): Profile {
  const stacks = new Map<Stack, number>();
  for (const stack of samples) add(stacks, stack, 1);
  const [self, total] = [new Map<Frame, number>(), new Map<Frame, number>()];
  for (const [stack, count] of stacks) {
    add(self, stack[stack.length - 1], count);
    for (const frame of new Set(stack)) add(total, frame, count);
  }
  const nsOf = (count = 0): number => rounded((count / samples.length) * callNs);
  const dearestFirst = (a: Frame, b: Frame): number =>
    (self.get(b) ?? 0) - (self.get(a) ?? 0) || (total.get(b) ?? 0) - (total.get(a) ?? 0);
  const nodes = treeOf(stacks, LEAST_NODE_SHARE * samples.length);
  const dearest = [...self.keys()].sort(dearestFirst).slice(0, MOST_FUNCTIONS);
  const frames = [...new Set([...dearest, ...nodes.map(({ frame }) => frame)])].sort(dearestFirst);
  return {
    functions: frames.map((frame) => ({
      ...placeOf(frame, rebase),
      selfNs: nsOf(self.get(frame)),
      totalNs: nsOf(total.get(frame)),
    })),
    samples: samples.length,
    tree: nodes.map((node) => [node.depth, frames.indexOf(node.frame), nsOf(node.samples)]),
  };
}

/** Shares the time of a call among modules. Each is charged for what the runtime does at its bidding, such as a `require`. */
export function shareModules(samples: Stack[], callNs: number, rebase: Rebase): Profile['modules'] {
  const counts = new Map<string | null, number>();
  for (const stack of samples) {
    const frame = stack.findLast(({ path, isRuntime }) => path !== null && !isRuntime);
    add(counts, frame ? placeOf(frame, rebase).file : null, 1);
  }
  return [...counts]
    .sort((a, b) => b[1] - a[1])
    .slice(0, MOST_FUNCTIONS)
    .map(([file, count]) => ({ file, selfNs: rounded((count / samples.length) * callNs) }));
}

/**
 * The functions that allocate most. Together they are held to the bytes that were measured: a process that inlines less
 * makes some objects that the timed one did without.
 */
export function largestSites(
  bytes: Map<Frame, number>,
  measuredBytes: number | null | undefined,
  rebase: Rebase,
): AllocationSite[] {
  const sampledBytes = sum([...bytes.values()]);
  const scale = Math.min((measuredBytes ?? sampledBytes) / sampledBytes, 1);
  return [...bytes]
    .filter(([, size]) => size >= LEAST_SITE_SHARE * sampledBytes && size * scale >= LEAST_SITE_BYTES)
    .sort((a, b) => b[1] - a[1])
    .slice(0, MOST_SITES)
    .map(([frame, size]) => ({ ...placeOf(frame, rebase), bytes: Math.round(size * scale) }));
}
