// Async functions are awaited, one call at a time. CPU time above wall time shows the thread pool at work.
import { defineBenchmark } from 'sweepbench';

const hash = (block: Uint8Array<ArrayBuffer>) => crypto.subtle.digest('SHA-256', block);

export default defineBenchmark({
  name: 'hash blocks',
  params: { blocks: [1, 4, 16] },
  setup: ({ blocks }) => Array.from({ length: blocks }, (_, i) => new Uint8Array(65536).fill(i)),
  cases: {
    'one by one': async (blocks) => {
      const digests: ArrayBuffer[] = [];
      for (const block of blocks) digests.push(await hash(block));
      return digests;
    },
    'all at once': (blocks) => Promise.all(blocks.map(hash)),
  },
});
