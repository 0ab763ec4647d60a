/** Runs in every runtime, so it imports nothing: exercises the library, and returns what it saw as JSON text. */
export async function exercise(sweepbench) {
  const { benchmark, fitComplexity, linspace, logspace, mdrange, parseResult, range, summarize, toJSON } = sweepbench;
  const noise = range(1, 5001)
    .toArray()
    .map((i) => 1e9 + ((i * i) % 1013) / 7);
  const sizes = logspace(0.3, 3.7, 9).toArray();
  const bits = {
    ranges: [sizes, linspace(0.1, 0.7, 10).toArray(), [...mdrange(range(0, 0.3, 0.1), [1, 2])]],
    summary: summarize(noise),
    fit: fitComplexity(
      sizes,
      sizes.map((n, i) => n * n * (1 + (i % 3) / 20)),
    ),
  };
  const kept = [];
  const result = await benchmark({
    setup: () => 2000,
    cases: {
      array: (n) => new Array(n).fill(0.5),
      async: async (n) => new Array(n).fill(0.5),
      leak(n) {
        kept.push(new Array(n).fill(0.5));
        return kept.at(-1);
      },
      broken: () => Promise.reject(new Error('broken')),
    },
    // Loose, so that timing ends early; with a high cap, so that the memory pass has time on any machine.
    precision: 0.5,
    maxTimeMs: 20_000,
  });
  const endless = { fn: () => Math.random(), maxTimeMs: 1e7, precision: 1e-9, signal: AbortSignal.timeout(100) };
  let [inFlight, mostInFlight] = [0, 0];
  const { points: loaded } = await benchmark({
    concurrency: [3],
    precision: 0.5,
    async fn() {
      mostInFlight = Math.max(mostInFlight, ++inFlight);
      await new Promise((resolve) => setTimeout(resolve, 150));
      inFlight--;
    },
    maxTimeMs: 1000,
  });
  const load = { point: loaded[0], mostInFlight, inFlight };
  return JSON.stringify({ bits, result: parseResult(toJSON(result)), load, aborted: await benchmark(endless) });
}
