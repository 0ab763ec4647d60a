// A plain script, with no permission flags: deno run examples/deno-script.ts
import { benchmark, logspace, toTable } from 'sweepbench';

const result = await benchmark({
  name: 'copy',
  params: { n: logspace(1, 3, 3) },
  setup: ({ n }) => Array.from({ length: n }, (_, id) => ({ id, tags: ['a', 'b'] })),
  cases: {
    structuredClone: (rows) => structuredClone(rows),
    json: (rows) => JSON.parse(JSON.stringify(rows)),
  },
  maxTimeMs: 300,
});
console.log(toTable(result));
