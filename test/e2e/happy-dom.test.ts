// @vitest-environment happy-dom
import { expect, it } from 'vitest';
import { entry } from './installed.js';

const { benchmark } = await import(entry('index.js'));

it("measures DOM code under happy-dom with Node's probes", async () => {
  const { points, environments } = await benchmark({
    params: { items: [1, 50] },
    fn({ items }) {
      document.body.innerHTML = '<p>text</p>'.repeat(items);
      return document.body.children.length;
    },
    runs: 3,
  });
  expect(environments[0].runtime).toBe('node');
  expect(points.map((point) => point.outputs[0])).toEqual([1, 50]);
  expect(points[1].cpu.estimate).toBeGreaterThan(0);
  expect(points[1].memory.allocated).toBeGreaterThan(points[0].memory.allocated);
});
