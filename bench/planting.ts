// Copies of real packages, with extra work planted in one function that a seed picks from those which a job calls.
import { copyFileSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { type Node, parse } from 'acorn';
import type { SUITES, Work } from './real/suites.js';

/** A package that is one file, and the suite that has its job. */
export type Job = [suite: string, name: string];

/** The lines, in the slower copy, from where a function begins to where its body does. */
export type Planted = [first: number, last: number];

/** Moves every function of the slower copy down, as an edit near the top of a file would. */
const HEADER = `const plantedState = new Int32Array(1);${'\n'.repeat(25)}`;

/** The planted work is sized by the quickest of these slices, which is warm and undisturbed. */
const SLICES = 30;
const SLICE_MS = 20;

const stepsOf = (count: number): string =>
  `{ let x = plantedState[0]; for (let i = 0; i < ${count}; i++) x = (Math.imul(x, 1103515245) + 12345) | 0; plantedState[0] = x; }`;

/** Makes a folder with a bench file for a job, and its own copy of the package, as `edit` leaves that. */
export function writeSide(folder: string, [suite, name]: Job, edit: (source: string) => string): void {
  const entry = fileURLToPath(import.meta.resolve(name));
  rmSync(folder, { recursive: true, force: true });
  cpSync(join('node_modules', name), join(folder, 'node_modules', name), { recursive: true });
  // The package's own source map would no longer fit.
  const source = readFileSync(entry, 'utf8').replace(/^\/\/# sourceMappingURL=.*/m, '');
  writeFileSync(join(folder, relative('.', entry)), edit(source));
  copyFileSync('build/bench/real/suites.js', join(folder, 'suites.js'));
  const bench = `import { SUITES } from './suites.js'; export default { fn: await SUITES['${suite}']['${name}']() };`;
  writeFileSync(join(folder, 'job.bench.js'), bench);
}

async function workIn(folder: string, [suite, name]: Job): Promise<Work> {
  const copy: { SUITES: typeof SUITES } = await import(pathToFileURL(resolve(folder, 'suites.js')).href);
  return copy.SUITES[suite][name]();
}

/** Every function with a block for a body, in the order of those bodies. */
export function functionsIn(source: string): (Node & { body: Node })[] {
  const nodes: unknown[] = [parse(source, { ecmaVersion: 'latest', sourceType: 'module', locations: true })];
  for (const node of nodes) if (typeof node === 'object' && node) nodes.push(...Object.values(node));
  return (nodes as (Node & { body: Node })[])
    .filter((node) => /Function/.test(node?.type) && node.body.type === 'BlockStatement')
    .sort((a, b) => a.body.start - b.body.start);
}

/** A source with some code at the start of each function's body. */
export function insertInto(source: string, codeOf: (index: number) => string): string {
  const cuts = functionsIn(source).map(({ body }) => body.start + 1);
  return source.slice(0, cuts[0]) + cuts.map((cut, i) => codeOf(i) + source.slice(cut, cuts[i + 1])).join('');
}

function msPerCall(work: Work): number {
  const slices = Array.from({ length: SLICES }, () => {
    let calls = 0;
    for (const endMs = performance.now() + SLICE_MS; performance.now() < endMs; calls++) work();
    return SLICE_MS / calls;
  });
  return Math.min(...slices);
}

/** How often one call of a job enters each function, by the function's index. */
export async function countEntries(folder: string, job: Job): Promise<Map<number, number>> {
  const entries = new Map<number, number>();
  Object.assign(globalThis, { entered: (index: number) => entries.set(index, (entries.get(index) ?? 0) + 1) });
  writeSide(folder, job, (source) => insertInto(source, (index) => `globalThis.entered(${index});`));
  const work = await workIn(folder, job);
  work();
  entries.clear();
  work();
  return entries;
}

/** Writes `old` and `new` in a fresh folder. A call of `new` does about `extra` more work: 0.25 is a quarter. */
export async function plant(folder: string, job: Job, extra: number, draw: number): Promise<Planted> {
  const entries = [...(await countEntries(join(folder, 'counted'), job))];
  const [chosen, timesEntered] = entries[Math.floor(draw * entries.length)];
  writeSide(join(folder, 'old'), job, (source) => source);
  const jobMs = msPerCall(await workIn(join(folder, 'old'), job));
  const stepMs = msPerCall(new Function(`${HEADER} return () => ${stepsOf(10_000)}`)()) / 10_000;
  const steps = Math.max(Math.round((extra * jobMs) / stepMs / timesEntered), 1);
  let planted: Planted = [0, 0];
  writeSide(join(folder, 'new'), job, (source) => {
    const slower = HEADER + insertInto(source, (index) => (index === chosen ? stepsOf(steps) : ''));
    const { loc, body } = functionsIn(slower)[chosen];
    planted = [loc?.start.line ?? 0, body.loc?.start.line ?? 0];
    return slower;
  });
  return planted;
}
