import { describe, expect, it } from 'vitest';
import { simulate } from '../measure/machine.js';

const refuse = () => {
  throw new Error('refused');
};

/** Measures on a host whose probes all work, except that the one named turns into `broken` after some readings. */
async function measureWith(name, broken, soundReadings, settings) {
  const machine = simulate();
  let [bytes, readings] = [0, 0];
  const probes = {
    cpu: () => ({ userNs: machine.timeNs, systemNs: 0 }),
    otherThreadsNs: () => 0,
    used: () => bytes,
    collect: () => 0,
    holdCompiler() {},
    stop: () => ({ allocated: bytes, peak: bytes, collected: false }),
    watch() {
      bytes = 0;
      return probes.stop;
    },
  };
  const sound = probes[name];
  probes[name] = broken && (() => (readings++ < soundReadings ? sound() : broken()));
  const { cpu, otherThreadsNs, ...memory } = probes;
  const fn = () => {
    bytes += 1000;
    machine.work(1e6);
  };
  const result = await machine.run({ ...settings, setup: () => 1, fn, host: { cpu, otherThreadsNs, memory } });
  const [point] = result.points;
  const nulls = Object.entries({ cpu: point.cpu, ...point.memory }).filter(([, value]) => value === null);
  expect([point.status, point.wall.estimate / 1e6, point.warnings]).toEqual(['ok', expect.closeTo(1, 2), []]);
  return Object.fromEntries(nulls.map(([figure]) => [figure, result.environments[0].missing[figure]]));
}

describe.each([
  ['adaptive', {}],
  ['fixed', { runs: 20 }],
])('in %s mode', (_, settings) => {
  describe.each([
    ['cpu', ['cpu']],
    ['otherThreadsNs', []],
    ['used', []],
    ['collect', ['retained']],
    ['holdCompiler', []],
    ['watch', ['allocated', 'peak']],
    ['stop', ['allocated', 'peak']],
  ])('%s costs only %j', (name, figures) => {
    const each = (pattern) => Object.fromEntries(figures.map((figure) => [figure, expect.stringMatching(pattern)]));

    it.each([0, 1])('if it throws after %i readings', async (soundReadings) => {
      expect(await measureWith(name, refuse, soundReadings, settings)).toEqual(each(/failed: refused/));
    });

    it('if it returns nothing', async () => {
      expect(await measureWith(name, () => {}, 0, settings)).toEqual(each(/the host's/));
    });
  });

  it('a CPU clock that fails among the samples gives no figure from half of them', async () => {
    const { cpu } = await measureWith('cpu', refuse, settings.runs ? 450 : 600, settings);
    expect(cpu).toMatch(/refused/);
  });

  it('a probe that is left out is named as missing', async () => {
    const reason = 'the host has no probe';
    expect(await measureWith('watch', undefined, 0, settings)).toEqual({ allocated: reason, peak: reason });
    expect(await measureWith('collect', undefined, 0, settings)).toEqual({
      retained: expect.stringMatching(/collect/),
    });
  });
});
