import { describe, expect, it } from 'vitest';
import { ratioOf } from '../../../src/analysis/ratio.js';
import { joinRivals } from '../../../src/measure/point/join.js';
import { KEYS } from '../../../src/measure/point/wording.js';
import { UNTIL_PRECISE } from '../../../src/measure/schedule/repeats.js';
import { distributionOf } from '../../../src/stats/call-times.js';
import { Samples } from '../../../src/stats/samples.js';
import { seededRandom } from '../../random.js';

const FACTS = { clock: { resolutionNs: 1, wallOverheadNs: 0, cpuOverheadNs: 0 } };

/** What one process might find of a point. */
function measurement(costNs, { spread = 0.03, samplingNs = 3e8, overheadNs = 0, cold = false, settings } = {}) {
  const samples = new Samples(2);
  samples.add(costNs * 1000, 1000);
  const total = { calls: 1000, batches: 1, elapsedNs: costNs * 1000 };
  const estimate = { costNs, margin: 0.002, rawMargin: 0.002, drift: 0 };
  return {
    task: { benchmark: 'b', case: 'c', params: {}, index: 0, settings: { ...settings } },
    facts: FACTS,
    spentNs: samplingNs + overheadNs,
    memoryNs: 0,
    calls: 1000,
    timing: { total, samples, estimate, cold, spread, samplingNs },
    findings: { outputs: [], metrics: {}, badMetrics: [], memory: null },
  };
}

/** Repeats two rivals as the policy asks. Each process takes 100 ms to start and `warmUpNs` to warm up. */
function repeat(costOf, { warmUpNs, spread, settings = {} }) {
  const rivals = [0, 1].map(() => ({ task: { settings }, measurements: [], startsNs: [] }));
  const part = { points: 2, elapsedNs: 0 };
  do {
    for (const rival of rivals) rival.startsNs.push(1e8);
    const allowances = rivals.map((rival) => UNTIL_PRECISE.allowanceOf(rival, rivals, part));
    const costs = costOf();
    rivals.forEach((rival, i) => {
      const samplingNs = Math.min(allowances[i].samplingNs, allowances[i].totalNs - warmUpNs);
      rival.measurements.push(measurement(costs[i], { spread, samplingNs, overheadNs: warmUpNs, settings }));
      part.elapsedNs += 1e8 + warmUpNs + samplingNs;
    });
  } while (UNTIL_PRECISE.remainingNs(rivals, part) > 0);
  const points = joinRivals(
    rivals.map((rival) => rival.measurements),
    KEYS,
  ).map(({ point }) => point);
  return { points, repeats: rivals[0].measurements.length, eachNs: part.elapsedNs / 2 };
}

describe('fresh processes', () => {
  it('stop at three where they agree', () => {
    expect(repeat(() => [1e4, 2e4], { warmUpNs: 1e7, spread: 0.003 }).repeats).toBe(3);
  });

  it('go on past six while the interval is wide, so that a longer cap helps', () => {
    const scattered = (sd) => {
      const { normal } = seededRandom(3);
      return repeat(() => [1e4, 2e4].map((ns) => ns * Math.exp(sd * normal())), {
        warmUpNs: 1e7,
        settings: { maxTimeMs: 20_000 },
      });
    };
    expect(scattered(0.03).repeats).toBeLessThanOrEqual(6);
    const { repeats, points } = scattered(0.25);
    expect([repeats > 6, points.flatMap((point) => point.warnings)]).toEqual([true, []]);
  });

  it('have a longer default cap in a browser, and the same one where it is given', () => {
    const longest = (settings, inBrowser) => UNTIL_PRECISE.longestNs({ settings, inBrowser }, 1e8);
    expect([longest({}, false), longest({}, true), longest({ maxTimeMs: 900 }, true)]).toEqual([3.3e9, 8e9, 9e8]);
  });

  it('go on for a precision that was asked for, until it is reached', () => {
    const { normal } = seededRandom(1);
    const settings = { precision: 0.02, maxTimeMs: 60_000 };
    const { points, repeats, eachNs } = repeat(() => [1e4, 2e4].map((ns) => ns * (1 + 0.03 * normal())), {
      warmUpNs: 1e8,
      settings,
    });
    expect([repeats > 6, eachNs < 60e9, points.flatMap((point) => point.warnings)]).toEqual([true, true, []]);
  });

  it.each([
    [2e8, 6],
    [7e8, 3],
    [1.2e9, 2],
    [2.5e9, 1],
  ])('fit the cap, starts included: with %i ns of warm-up there are %i', (warmUpNs, count) => {
    const { repeats, eachNs } = repeat(() => [1e4, 2e4], { warmUpNs });
    expect([repeats, eachNs <= 3.3e9]).toEqual([count, true]);
  });

  it.each([0.01, 0.03, 0.08])(
    'give a ratio an interval that holds, where they spread by %f and the machine by more',
    (sd) => {
      const { normal } = seededRandom(2);
      const held = Array.from({ length: 400 }, () => {
        const costOf = () => {
          const machine = Math.exp(0.2 * normal());
          return [1e4, 2e4].map((ns) => ns * machine * Math.exp(sd * normal()));
        };
        const [a, b] = repeat(costOf, { warmUpNs: 7e8 }).points;
        const [low, high] = ratioOf(b.wall, a.wall).interval;
        return { holds: low <= 2 && 2 <= high, width: high / low };
      });
      expect(held.filter(({ holds }) => holds).length / held.length).toBeGreaterThan(0.88);
      expect(held.filter(({ width }) => width < 1.12 + 8 * sd).length / held.length).toBeGreaterThan(0.5);
    },
  );
});

describe('joining processes', () => {
  const join = (...row) => joinRivals([row], KEYS)[0].point;

  it('leaves out one that was cut short in its warm-up, unless all were', () => {
    const cold = measurement(5e4, { cold: true });
    expect(join(measurement(1e4), measurement(1e4), cold)).toMatchObject({ wall: { estimate: 1e4 }, warnings: [] });
    expect(join(cold, cold).warnings.map(({ code }) => code)).toEqual(['cold']);
  });

  it('sees another output in one that is left out, and takes no single calls from it', () => {
    const settings = { latency: true };
    const seeing = (output, costNs, cold) => {
      const one = measurement(costNs, { cold, settings });
      const singles = distributionOf([costNs, costNs, costNs]);
      return { ...one, findings: { ...one.findings, outputs: [output], sketch: `${output}`, singles } };
    };
    const point = join(seeing(1, 5e4, true), seeing(2, 1e4, false));
    expect(point).toMatchObject({ wall: { estimate: 1e4 }, latency: { max: 1e4 }, outputVaries: true });
    expect(join(seeing(1, 5e4, true), seeing(1, 1e4, false)).outputVaries).toBeUndefined();
  });

  it('keeps the warning of a cold one that is used, and a leak that only the first could see', () => {
    const [warm, cold] = [measurement(1e4), measurement(5e4, { cold: true })];
    const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
    expect(
      codesOf(
        joinRivals(
          [
            [cold, cold, cold],
            [warm, warm, cold],
          ],
          KEYS,
        )[1].point,
      ),
    ).toContain('cold');
    const leaky = {
      ...cold,
      findings: { ...cold.findings, memory: { allocated: 9e3, peak: 9e3, retained: 8e3, leaks: true } },
    };
    expect([join(leaky, warm).wall.estimate, codesOf(join(leaky, warm))]).toEqual([1e4, ['leak']]);
  });

  it('widens an interval by the spread between them, and takes a failure in any for the whole', () => {
    const { wall } = join(...[90, 100, 110].map((ns) => measurement(ns, { spread: 0 })));
    expect(wall).toMatchObject({ estimate: expect.closeTo(100), processes: [90, 100, 110] });
    expect(wall.interval[1]).toBeCloseTo(100 + (4.3027 * 10) / Math.sqrt(3), 2);
    const failure = { status: 'error', error: { phase: 'call', message: 'no' } };
    expect(join(measurement(1), { ...measurement(1), failure }).status).toBe('error');
  });

  it('gives no time where one was too quick for its clock', () => {
    expect(join(measurement(1e4), { ...measurement(1e4), timing: undefined }).wall).toBeNull();
  });

  it('calls an interval imprecise only if it misses what was asked for, or is too wide to use', () => {
    const codes = (costs, settings) =>
      join(...costs.map((ns) => measurement(ns, { settings }))).warnings.map(({ code }) => code);
    expect(codes([100, 104, 97])).toEqual([]);
    expect(codes([100, 104, 97], { precision: 0.01 })).toEqual(['imprecise']);
    expect(codes([100, 300, 170])).toEqual(['imprecise']);
  });
});
