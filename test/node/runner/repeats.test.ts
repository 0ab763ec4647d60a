import { beforeEach, describe, expect, it, vi } from 'vitest';
import { compare } from '../../../src/analysis/compare.js';
import { BenchmarkRun } from '../../../src/node/runner/benchmark-run.js';
import { pointsOf } from '../../../src/node/runner/catalogue.js';
import { findCounterparts } from '../../../src/node/runner/counterparts.js';
import { GateRun } from '../../../src/node/runner/gate-run.js';
import { PairedPoint } from '../../../src/node/runner/paired-point.js';
import { measureInParts } from '../../../src/node/runner/parts.js';
import { strategyOf } from '../../../src/node/runner/strategy.js';
import { groupBy } from '../../../src/result/group.js';
import { result } from '../../analysis/results.js';
import { simulate } from '../../measure/machine.js';
import { entryOf, machines, started } from './fake-workers.js';

vi.mock('../../../src/node/runner/worker-group.js', () => import('./fake-workers.js'));

beforeEach(() => {
  started.length = 0;
  machines.simulate = simulate;
});

function sweepRun(signal = new AbortController().signal) {
  const reported = [];
  return {
    reported,
    signal,
    seed: 1,
    folder: '',
    agreement: { keep() {} },
    report: (point) => reported.push(point),
    idle() {},
    log() {},
  };
}

/** Cases that each take so many microseconds. */
const costing = (costs) => (work) => ({
  cases: Object.fromEntries(Object.entries(costs).map(([name, us]) => [name, () => work(us * 1e3) ?? 1])),
});

/** `read` takes as long as `fill` has said, and finds nothing without it. */
const caching = (us) => (work) => {
  let kept;
  function fill() {
    work(1e4);
    kept = us;
    return kept;
  }
  return { cases: { fill, read: () => work(1e3 * (kept ?? 1)) ?? kept } };
};

describe('a run', () => {
  async function measure(define, layout = {}) {
    const [points, run] = [pointsOf([entryOf(define)]), sweepRun()];
    const combinations = groupBy(points, (point) => point.combination);
    await measureInParts(combinations, new BenchmarkRun(combinations, strategyOf(points[0], layout), run, run));
    return run.reported.map(({ wall }) => Math.round(wall.estimate / 1e3));
  }

  it('gives each case processes of its own, as many as were asked for', async () => {
    expect(await measure(costing({ a: 10, b: 20 }), { processes: 2 })).toEqual([10, 20]);
    expect(started).toEqual([
      ['a0', 'b0'],
      ['a0', 'b0'],
    ]);
  });

  it('counts none of the slow calls that came before a library was run in', async () => {
    const library = (work) => {
      let ranMs = 0;
      function fn() {
        const ms = ranMs < 80 ? 40 : ranMs < 500 ? 12 : 1;
        ranMs += ms;
        return work(ms * 1e6) ?? 1;
      }
      return { maxTimeMs: 3300, fn };
    };
    expect(await measure(library)).toEqual([1000]);
  });

  it('lets cases share a process where one finds nothing alone', async () => {
    expect(await measure(caching(50))).toEqual([10, 50]);
    expect(started.slice(0, 3)).toEqual([['fill0', 'read0'], ['fill0 read0'], ['fill0 read0']]);
  });
});

describe('the gate', () => {
  async function gate(defines, { only, path, signal, thresholds = {}, ...rules } = {}) {
    const points = pointsOf(defines.map((define, file) => entryOf(define, file, path)));
    const all = findCounterparts(points, { oldFiles: 1 });
    const open = all
      .filter(({ after }) => !only || after.case === only)
      .map((sides) => new PairedPoint(sides, thresholds[sides.after.case], true));
    const run = sweepRun(signal);
    const measuring = new GateRun(open, all, { threshold: 0.05, points: open.length, ...rules }, run, run);
    await measuring.measure();
    const [before, after] = [0, 1].map((file) =>
      result(run.reported.filter(({ index }) => points[index].entry.file === file)),
    );
    const { rows } = compare(before, after, { paired: true, sequential: true });
    return { measuring, run, verdicts: Object.fromEntries(rows.map((row) => [row.case, [row.verdict, row.pairs]])) };
  }

  it('gives every point its first pair before any its second, and then goes on with those that look slower', async () => {
    const { verdicts } = await gate([costing({ a: 10, b: 10 }), costing({ a: 10, b: 30 })], { timeLimitMs: 1e9 });
    expect(verdicts).toEqual({ a: ['same', 3], b: ['slower', 2] });
    expect(started.map(([inOneProcess]) => inOneProcess[0]).join('')).toBe('abbaa');
    expect(started[0]).toEqual(['a0', 'a1']);
  });

  it('does not wait for a shared core, and takes its cost out of the times and not out of their ratio', async () => {
    const made = [];
    machines.simulate = () => {
      // After its first pair the core is never at rest, and ordinary code takes 1.6 times as long.
      const isShared = made.length > 0;
      const machine = simulate({ pace: () => (isShared ? 1.6 : 1) });
      machine.host.cpu = () => ({ userNs: machine.timeNs, systemNs: 0 });
      machine.host.core = () => ({ load: isShared ? 1.5 + (machine.timeNs % 7) / 100 : 1, stepNs: 2 });
      made.push(machine);
      return machine;
    };
    const slow = (us) => (work) => ({ ...costing({ a: us })(work), maxTimeMs: 3000 });
    const { run, verdicts } = await gate([slow(10), slow(12)]);
    const [before, after] = run.reported.toSorted((a, b) => a.index - b.index).map(({ wall }) => wall.processes.at(-1));
    expect([verdicts.a[0], after / before, before / 1e4]).toEqual([
      'slower',
      expect.closeTo(1.2),
      expect.closeTo(1, 1),
    ]);
    expect(made.at(-1).timeNs).toBeLessThan(1.2 * made[0].timeNs);
  });

  it('reports what it has when the time is up, unless one more pair can fail it', async () => {
    const hurried = async (us) =>
      (await gate([costing({ a: 10 }), costing({ a: us })], { timeLimitMs: 1e-3 })).verdicts;
    expect(await hurried(14)).toEqual({ a: ['unresolved', 1] });
    expect(await hurried(30)).toEqual({ a: ['slower', 2] });
  });

  it("decides by a point's own threshold", async () => {
    const { run } = await gate([costing({ a: 10 }), costing({ a: 12 })], { thresholds: { a: 1 } });
    expect(run.reported[0].wall.processes).toHaveLength(2);
  });

  it('runs the case that another needs beside it, also where that one is not timed', async () => {
    expect((await gate([caching(10), caching(90)], { only: 'read' })).verdicts).toEqual({ read: ['slower', 2] });
    expect(started.at(-1)).toEqual(['fill0 read0', 'fill1 read1']);
  });

  it('tries cases that return nothing together once, and not once for each', async () => {
    const silent = (work) => ({ cases: { a: () => void work(1e4), b: () => void work(1e4), c: () => void work(1e4) } });
    expect((await gate([silent, silent])).verdicts).toEqual({ a: ['same', 3], b: ['same', 3], c: ['same', 3] });
    expect(started.filter(([inOneProcess]) => inOneProcess.includes(' '))).toEqual([['a0 b0 c0', 'a1 b1 c1']]);
  });

  it('still finds the case that needs another, after a trial for one that does not', async () => {
    const both = (us) => (work) => ({ cases: { silent: () => void work(1e4), ...caching(us)(work).cases } });
    expect((await gate([both(10), both(90)])).verdicts.read[0]).toBe('slower');
  });

  it('measures a point again that had its pair before the cases came to share a process', async () => {
    const { verdicts } = await gate([caching(10), caching(10)], { timeLimitMs: 1e-3 });
    expect(verdicts).toEqual({ fill: ['unresolved', 1], read: ['unresolved', 1] });
  });

  it('has both sides in one Safari', async () => {
    const { verdicts } = await gate([costing({ a: 10, b: 10 }), costing({ a: 10, b: 10 })], {
      path: '/usr/bin/safaridriver',
    });
    expect(verdicts).toEqual({ a: ['same', 3], b: ['same', 3] });
    expect(started).toEqual(Array(3).fill(['a0 a1 b0 b1']));
  });

  it('ends a point that fails, and takes sides of which one has fixed runs', async () => {
    const failing = () => ({ cases: { a: () => JSON.parse('{') } });
    expect((await gate([costing({ a: 10 }), failing])).verdicts).toEqual({ a: ['failed', undefined] });
    const fixed = (work) => ({ ...costing({ a: 300 })(work), runs: 5 });
    expect((await gate([costing({ a: 100 }), fixed])).verdicts).toEqual({ a: ['slower', 2] });
  });

  it('keeps what an abort leaves undecided out of the journal', async () => {
    const controller = new AbortController();
    const aborting = (work) => {
      if (started.length === 2) controller.abort();
      return costing({ a: 10 })(work);
    };
    const { measuring, run } = await gate([costing({ a: 10 }), aborting], { signal: controller.signal });
    expect([run.reported.length, measuring.undecided.length]).toEqual([0, 2]);
  });
});
