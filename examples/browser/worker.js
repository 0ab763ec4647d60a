// In your own app, import from 'sweepbench'.
import { benchmark, logrange } from '../../dist/index.js';

const stopper = new AbortController();

function sweep() {
  return benchmark({
    name: 'dedupe',
    params: { n: logrange(2, 14, 2) },
    setup: ({ n }) => Array.from({ length: n }, (_, i) => Math.floor(Math.abs(Math.sin(i * i)) * n)),
    cases: {
      set: (ids) => [...new Set(ids)],
      filter: (ids) => ids.filter((id, i) => ids.indexOf(id) === i),
      sort: (ids) => ids.toSorted((a, b) => a - b).filter((id, i, sorted) => id !== sorted[i - 1]),
    },
    metrics: (unique) => ({ kept: unique.length }),
    // Sorting returns the same ids in another order.
    agree: false,
    precision: 0.05,
    maxTimeMs: 400,
    signal: stopper.signal,
    onProgress: (progress) => postMessage({ progress }),
  });
}

addEventListener('message', async ({ data }) => {
  if (data === 'stop') return stopper.abort();
  try {
    postMessage({ result: await sweep() });
  } catch (error) {
    postMessage({ error: String(error) });
  }
});
