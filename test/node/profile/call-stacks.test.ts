import { describe, expect, it } from 'vitest';
import { sampledStacks } from '../../../src/node/profile/call-stacks.js';
import { isWithin, matchClocks } from '../../../src/node/profile/sample-clock.js';
import { shareTime } from '../../../src/node/profile/shares.js';

const OFFSET_MS = 5000;
const OURS = ['loop', 'marker', 'prepare'];

/** The stacks that are kept of samples `[ms, 'outer inner']`, where calls ran from 10 to 20 and from 30 to 40. */
function kept(samples, awaited) {
  const nodes = [{ id: 1, callFrame: { functionName: '(root)', url: '' }, children: [] }];
  const all = [[0, 'marker'], [2, 'marker'], ...samples];
  const leaves = all.map(([, stack]) =>
    stack.split(' ').reduce((caller, functionName) => {
      const url = OURS.includes(functionName) ? 'worker' : functionName.startsWith('(') ? '' : 'user';
      nodes.push({ id: nodes.length + 1, callFrame: { functionName, url }, children: [] });
      caller.children.push(nodes.length);
      return nodes.at(-1);
    }, nodes[0]),
  );
  const timeDeltas = all.map(([ms], i) => 1000 * (ms - (all[i - 1]?.[0] ?? 0)));
  const recording = {
    cpu: { nodes, startTime: 1000 * OFFSET_MS, samples: leaves.map(({ id }) => id), timeDeltas },
    calls: {
      awaited,
      spans: [
        [10, 20],
        [30, 40],
      ],
      gapMs: 0,
    },
    landmarks: { script: 'worker', loop: 'loop', marker: 'marker' },
    marks: [[0, 2]],
  };
  const frames = { find: ({ functionName, url }) => ({ name: functionName, path: url || null }) };
  return sampledStacks(recording, frames).map((stack) => stack.map(({ name }) => name).join(' '));
}

describe('sampledStacks', () => {
  it('keeps what our loop calls once warm-up is over, and collections during calls', () => {
    const samples = [
      [5, 'loop cold'],
      [11, 'prepare loop f g'],
      [12, 'loop'],
      [13, '(gc)'],
      [19, 'prepare hook'],
      [25, '(gc)'],
    ];
    expect(kept(samples, false)).toEqual(['f g', '(gc)']);
  });

  it("tells a call's continuation from a hook's by its time", () => {
    expect(
      kept(
        [
          [15, 'shared f'],
          [25, 'shared hook'],
          [35, '(idle)'],
        ],
        true,
      ),
    ).toEqual(['shared f', '(idle)']);
  });

  it('keeps a stack that is too deep to reach our loop', () => {
    const deep = Array(255).fill('f').join(' ');
    expect(
      kept(
        [
          [11, 'loop f'],
          [12, deep],
          [13, 'timer'],
        ],
        false,
      ),
    ).toEqual(['f', deep]);
  });

  it('does not give all the time of a built-in function to the collector', () => {
    expect(
      kept(
        [
          [11, 'loop'],
          [12, '(gc)'],
        ],
        false,
      ),
    ).toEqual(['(native code)', '(gc)']);
  });
});

describe('matchClocks', () => {
  // Nearly regular, as the gaps around calls are.
  const marks = Array.from({ length: 600 }, (_, i) => 0.6 * i + 0.1 * Math.sin(i * i)).map((ms) => [ms, ms + 0.25]);
  const sampledFrom = (fromMs) => Array.from({ length: 900 }, (_, i) => fromMs + 0.31 * i + OFFSET_MS);

  it('finds the offset to a fraction of the sampling interval, although the first marks were missed', () => {
    const marked = sampledFrom(80).filter((ms) => isWithin(marks, ms - OFFSET_MS));
    expect(matchClocks(OFFSET_MS - 50, marked, marks)).toEqual({
      offsetMs: expect.closeTo(OFFSET_MS, 1),
      isSure: true,
    });
  });

  it('is not sure where no offset fits', () => {
    expect(matchClocks(OFFSET_MS - 50, sampledFrom(0), marks).isSure).toBe(false);
    expect(matchClocks(OFFSET_MS, [], marks).isSure).toBe(false);
  });
});

it('counts a recursive function once in a sample, and draws it as one node', () => {
  const [f, g] = ['f', 'g'].map((name) => ({ name, path: null, line: null }));
  expect(
    shareTime(
      [
        [f, f, g],
        [f, f, f],
        [f, g],
        [f, g],
      ],
      100,
      String,
    ),
  ).toMatchObject({
    functions: [
      { name: 'g', selfNs: 75, totalNs: 75 },
      { name: 'f', selfNs: 25, totalNs: 100 },
    ],
    tree: [
      [0, 1, 100],
      [1, 0, 75],
    ],
  });
});
