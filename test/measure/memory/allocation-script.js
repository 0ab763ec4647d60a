// Prints what some functions of known appetite are found to allocate, in the runtime that runs it.
import { Buffer } from 'node:buffer';
import { deflateSync } from 'node:zlib';
import { benchmark } from '../../../dist/index.js';

// A loose precision ends the timing early, and a high cap leaves the memory pass time on any machine.
const ADAPTIVE = { precision: 0.9, maxTimeMs: 20_000, agree: false };
const allocatedBy = async (definition, nameOf) =>
  Object.fromEntries((await benchmark(definition)).points.map((point) => [nameOf(point), point.memory.allocated]));
const arrays = (settings, kB) =>
  allocatedBy(
    { ...settings, params: { kB }, fn: ({ kB }) => new Array(125 * kB).fill(0.5), outputs: false },
    (point) => point.params.kB,
  );

const text = Buffer.from(JSON.stringify(Array.from({ length: 2000 }, (_, id) => ({ id, price: (id * 7919) % 1000 }))));
let calls = 0;
const cases = {
  awaited: async () => new Array(500).fill(0.5),
  rare: () => (++calls % 8 === 0 ? new Array(500).fill(0.5) : 0),
  // Several pages a call, so that a few dozen calls reach the end of the young generation.
  many: () => {
    for (let i = 0; i < 500; i++) globalThis.latest = new Array(125).fill(0.5);
  },
  pooled: () => Buffer.allocUnsafe(2048),
  deflated: () => deflateSync(text, { level: 1 }),
};

console.log(
  JSON.stringify({
    arrays: await arrays(ADAPTIVE, [1, 24, 48, 72, 88, 96, 120, 136, 1000, 10_000]),
    fixedArrays: await arrays({ runs: 9 }, [1, 72, 96]),
    ...(await allocatedBy({ ...ADAPTIVE, cases }, (point) => point.case)),
    deflatedBytes: cases.deflated().length,
  }),
);
