// Time against output: what each compression level costs, and what it buys.
import { deflateSync } from 'node:zlib';
import { defineBenchmark } from 'sweepbench';

const rows = Array.from({ length: 2000 }, (_, id) => ({
  id,
  city: `city ${(id * id) % 97}`,
  price: (id * 7919) % 1000,
}));
const text = Buffer.from(JSON.stringify(rows));

export default defineBenchmark({
  name: 'deflate',
  params: { level: [1, 3, 6, 9] },
  fn: ({ level }) => deflateSync(text, { level }),
  work: () => ({ bytes: text.length }),
  metrics: (packed) => ({ bytes: packed.length }),
});
