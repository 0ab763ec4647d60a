// Two ways to drop duplicates from a list. Which is quicker depends on how long the list is.
import { defineBenchmark, logrange } from 'sweepbench';

function makeIds(n: number, distinct: number): number[] {
  return Array.from({ length: n }, (_, i) => ((i % distinct) * 7919) % 100003);
}

export default defineBenchmark({
  name: 'dedupe',
  params: { kind: ['unique', 'repeats'], n: logrange(1, 7, 1, 4) },
  setup: ({ n, kind }) => makeIds(n, kind === 'unique' ? n : n / 4),
  cases: {
    set: (ids) => [...new Set(ids)],
    filter: (ids) => ids.filter((id, i) => ids.indexOf(id) === i),
  },
  metrics: (output) => ({ kept: output.length }),
  maxTimeMs: 500,
});
