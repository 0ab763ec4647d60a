// scale POINTS INPUT_BYTES: the time and memory of one large sweep.
import { arange, benchmark, toJSON } from 'sweepbench';

const [points, inputBytes] = process.argv.slice(2).map(Number);
const params = { n: arange(points) };
const startMs = performance.now();
const result = inputBytes
  ? await benchmark({
      params,
      maxTimeMs: 100,
      setup: () => new Uint8Array(inputBytes).fill(1),
      fn: (bytes, { n }) => bytes[n],
    })
  : await benchmark({ params, runs: 5, fn: ({ n }) => Math.sqrt(n) });
toJSON(result);
const measured = result.points.filter((point) => point.status === 'ok').length;
console.log(
  JSON.stringify({
    measured,
    seconds: (performance.now() - startMs) / 1000,
    'RSS MB': process.resourceUsage().maxRSS / 1024,
  }),
);
