import type { Bench } from 'tinybench';
import type { Scenario } from './scenarios.js';
import type { Reading } from './scoring.js';

/** A scenario as tinybench reads it, used as its own README shows. */
export async function readWithTinybench(bench: Bench, { make }: Scenario): Promise<Reading[]> {
  for (const [i, makeWork] of make.entries()) bench.add(String(i), makeWork());
  return (await bench.run()).map(({ result }): Reading => {
    if (result.state !== 'completed') return { ns: Number.NaN };
    const { mean, moe } = result.latency;
    return { ns: mean * 1e6, interval: [(mean - moe) * 1e6, (mean + moe) * 1e6] };
  });
}
