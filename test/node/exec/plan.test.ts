import { expect, it } from 'vitest';
import type { ExecOptions } from '../../../src/node/exec/options.js';
import { planCommands } from '../../../src/node/exec/plan.js';

function optionsOf(patterns: string[], axes: ExecOptions['axes'] = []): ExecOptions {
  const flags = { rawValues: false, verboseNames: false, verbose: false };
  return { patterns, axes, name: 'exec', delimiters: { left: '[', right: ']' }, warmup: 0, maxTimeMs: 1, ...flags };
}

it('records a text as a number only where the program gets the same text', () => {
  const texts = ['7', '007', '1.10', '1e3', '0.5', 'true', '12345678901234567890'];
  const plan = planCommands(optionsOf(['s {v}'], [['v', { texts }]]));
  expect(plan.points.map(({ params }) => params.v)).toEqual([7, '007', '1.10', '1e3', 0.5, 'true', texts[6]]);
  expect(plan.points.map((point) => plan.commandsOf(point).command)).toEqual(texts.map((text) => `s ${text}`));
});

it('deals every point to one shard, and rival commands to the same', () => {
  const options = optionsOf(['a -n range(7)', 'once', 'b -n range(7)']);
  const shards = [1, 2, 3].map((index) => planCommands(options, { index, count: 3 }).points);
  expect(shards.flat().sort((a, b) => a.index - b.index)).toEqual(planCommands(options).points);
  for (const points of shards) {
    const [a, b] = ['a', 'b'].map((name) => points.filter((point) => point.case[0] === name));
    expect(a.map(({ params }) => params)).toEqual(b.map(({ params }) => params));
  }
});

it('finds a shard of a billion combinations, and refuses the whole', () => {
  const options = optionsOf(['s range(1000) range(1000) range(1000)']);
  expect(planCommands(options, { index: 5, count: 1e6 }).points).toHaveLength(1000);
  expect(() => planCommands(options)).toThrow('--shard');
});

it('refuses a named parameter that no command uses', () => {
  expect(() => planCommands(optionsOf([`s $\{n}`], [['n', { texts: ['1'] }]]))).toThrow('-p n is never used');
});
