import { describe, expect, it } from 'vitest';
import { isDecided, judged } from '../../../src/analysis/next-pairs.js';
import { AnswerBook } from '../../../src/node/history/answer-book.js';
import { conclude } from '../../../src/node/history/conclude.js';
import { pursue } from '../../../src/node/history/inquiry.js';
import { halvings } from '../../../src/node/history/search.js';
import { seededRandom } from '../../random.js';

/** About what the default time limit allows a point. */
const MOST_PAIRS = 25;

/**
 * Searches simulated commits with the gate's real test. Each point is a list, with an entry for each commit: the factor by
 * which it changes the time, 0 for one that does not touch the point, or `x` for one at which it cannot run.
 */
async function search(
  method,
  points,
  { spread = 0.01, random = seededRandom(1), book = new AnswerBook(), stopAfter, paceAt = () => 1 } = {},
) {
  const lists = Object.values(points);
  const commits = lists[0].map((_, i) => ({ hash: String(i), subject: '', date: '' }));
  const tests = lists.length * (method === 'history' ? commits.length : halvings(commits.length) + 1);
  const controller = new AbortController();
  const asked = [];
  let pairs = 0;
  function answerOf(list, { before, after, effort }) {
    const [first, second] = [before, after].map((i) => (list[i] === 'x' ? 'it is broken' : undefined));
    if (first || second) return { kind: 'broken', before: first, after: second };
    if (effort !== 'time' && list.slice(before + 1, after + 1).every((one) => !one)) return { kind: 'untouched' };
    const timeAt = (i) => list.slice(0, i + 1).reduce((ns, one) => ns * (Number(one) || 1), 100);
    const wants = effort === 'screen' ? 'changes' : 'verdicts';
    const rules = { threshold: 0.05, points: 1, tests, wants, pairs: effort === 'time' ? 2 : undefined };
    const [point, beforeNs, afterNs] = [{ pairs: [], pairMs: 1 }, [], []];
    while (!isDecided(point, rules) && point.pairs.length < MOST_PAIRS) {
      const [old, now] = [before, after].map(
        (i) => paceAt(pairs) * timeAt(i) * Math.exp((spread * random.normal()) / Math.SQRT2),
      );
      beforeNs.push(old);
      afterNs.push(now);
      point.pairs.push({ ratio: now / old, margin: 0.05 });
      pairs++;
    }
    return { kind: 'timed', ...judged(point, rules), beforeNs, afterNs };
  }
  const pursued = await pursue(
    Object.keys(points).map((point) => ({ point, quantity: 'time', threshold: 0.05 })),
    {
      method,
      book,
      hashes: commits.map(({ hash }) => hash),
      signal: controller.signal,
      onProgress() {},
      async compare(question, keys, onAnswer) {
        asked.push(`${question.before}-${question.after} ${keys.join()}`);
        for (const key of keys) onAnswer(key, answerOf(points[key], question));
        if (asked.length === stopAfter) controller.abort();
      },
    },
  );
  const history = conclude(pursued, commits, (name) => ({
    benchmark: name,
    case: 'default',
    params: {},
    runtime: 'node',
  }));
  return { ...history, asked, pairs, blamed: history.steps.map((step) => `${step.benchmark} ${step.commits}`).sort() };
}

const range = (count, changes = {}, usual = 1) => Array.from({ length: count }, (_, i) => changes[i] ?? usual);

describe('history', () => {
  it('finds a slowdown that the very next commit undoes, and a speed-up, the largest first', async () => {
    const { steps } = await search('history', { a: range(20, { 4: 1.2, 5: 1 / 1.25, 19: 0.5 }) });
    expect(steps.map(({ commits, ratio }) => [commits, +ratio.toFixed(1)])).toEqual([
      [['19'], 0.5],
      [['5'], 0.8],
      [['4'], 1.2],
    ]);
  });

  it('names exactly the three steps among 60 noisy commits 9 times in 10, in few pairs', async () => {
    const random = seededRandom(4);
    const runs = [];
    for (let run = 0; run < 100; run++)
      runs.push(
        await search(
          'history',
          { a: range(61, { 11: 1.15, 30: 1 / 1.15, 44: 0.7, 50: 'x' }) },
          { random, spread: 0.035 },
        ),
      );
    expect(runs.filter(({ blamed }) => blamed.join() === 'a 11,a 30,a 44').length).toBeGreaterThanOrEqual(90);
    expect(runs.reduce((sum, { pairs }) => sum + pairs, 0) / runs.length).toBeLessThan(150);
  });

  it('finds a false step in at most 1 range in 20, however noisy', async () => {
    const random = seededRandom(5);
    let wrong = 0;
    for (let run = 0; run < 100; run++) {
      const { steps, drifts } = await search('history', { a: range(41), b: range(41) }, { random, spread: 0.08 });
      wrong += steps.length + drifts.length > 0;
    }
    expect(wrong).toBeLessThanOrEqual(5);
  });

  it('is as seldom fooled by processes that run at either of two speeds', async () => {
    const { normal, uniform } = seededRandom(6);
    const random = { normal: () => normal() + (uniform() < 0.1 ? 30 : 0) };
    let wrong = 0;
    for (let run = 0; run < 60; run++)
      wrong += (await search('history', { a: range(41), b: range(41) }, { random, spread: 0.03 })).steps.length > 0;
    expect(wrong).toBeLessThanOrEqual(3);
  });

  it('finds, by the ends of a run, a step that its one pair hid', async () => {
    const normals = [0, 0, 0, 0, 0, -26];
    const random = { normal: () => normals.shift() ?? 0 };
    const { blamed, asked } = await search('history', { a: range(8, { 3: 1.2 }) }, { random });
    expect([blamed, asked[7]]).toEqual([['a 3'], '0-7 a']);
  });

  it('times only the commits that touch a point, and the others share their level', async () => {
    const { series, pairs } = await search('history', { a: range(50, { 20: 2 }, 0), b: range(50, {}, 0) });
    expect(
      series.map(({ levels }) => levels.map(({ from, to, timeNs }) => [from, to, Math.round(timeNs / 10)])),
    ).toEqual([
      [
        ['0', '19', 10],
        ['20', '49', 20],
      ],
      [['0', '49', 10]],
    ]);
    expect(pairs).toBe(7);
  });

  it('draws the steps, and not the machine, where that changes its pace', async () => {
    const paceAt = (pair) => (pair < 15 ? 1.8 : 1);
    const [{ levels }] = (await search('history', { a: range(40, { 25: 1.3 }) }, { paceAt })).series;
    const shares = levels.map(({ timeNs }, i) => timeNs / levels[0].timeNs / (i < 25 ? 1 : 1.3));
    expect(Math.max(...shares) / Math.min(...shares)).toBeLessThan(1.05);
  });

  it('draws a change that came in small steps as a slope', async () => {
    const { series, drifts } = await search('history', { a: range(30, {}, 1.01) }, { spread: 0.002 });
    const timesNs = [0, 15, 29].map((i) => series[0].levels[i].timeNs);
    expect(drifts).toHaveLength(1);
    expect(timesNs[1] / timesNs[0]).toBeCloseTo(1.01 ** 15, 1);
    expect(timesNs[2] / timesNs[0]).toBeCloseTo(1.01 ** 29, 1);
  });

  it("gives intervals that hold a level's time", async () => {
    const [{ levels }] = (await search('history', { a: range(200) }, { spread: 0.05 })).series;
    const held = levels.filter(({ interval }) => interval[0] <= 100 && 100 <= interval[1]);
    expect(held.length / levels.length).toBeGreaterThan(0.9);
    expect(levels[5].interval[1] / levels[5].interval[0]).toBeLessThan(1.15);
  });

  it('skips a broken commit, and blames it only together with the next', async () => {
    const { blamed, commits } = await search('history', { a: range(9, { 2: 'x', 5: 'x', 6: 2 }) });
    expect([blamed, commits.flatMap(({ hash, skipped }) => (skipped ? hash : []))]).toEqual([['a 5,6'], ['2', '5']]);
  });

  it('starts a point where it first runs, and skips no commit at which another does', async () => {
    const { blamed, commits, series } = await search('history', { a: range(7), b: range(7, { 0: 'x', 1: 'x', 5: 2 }) });
    expect([blamed, commits.some(({ skipped }) => skipped), series[1].levels[0].from]).toEqual([['b 5'], false, '2']);
    expect(series[1].failures.map(({ commit }) => commit)).toEqual(['0', '1']);
  });

  it('keeps its steps when it is cut short, and asks nothing twice afterwards or for a longer range', async () => {
    const [book, a] = [new AnswerBook(), range(12, { 2: 2 })];
    const first = await search('history', { a: a.slice(0, 10) }, { book, stopAfter: 4 });
    const second = await search('history', { a: a.slice(0, 10) }, { book });
    const third = await search('history', { a }, { book });
    expect([first.complete, first.blamed, second.complete, second.asked[0]]).toEqual([false, ['a 2'], true, '4-5 a']);
    expect(third.asked).toEqual(['9-10 a', '10-11 a', '2-11 a']);
  });
});

describe('bisect', () => {
  it.each([1, 2, 17, 31, 32, 59, 60])(
    'names commit %d of 60 in few comparisons, the last against its parent',
    async (place) => {
      const { blamed, asked } = await search('bisect', { a: range(61, { [place]: 1.3 }) });
      expect(blamed).toEqual([`a ${place}`]);
      expect(asked.length).toBeLessThanOrEqual(8);
      expect(asked).toContain(`${place - 1}-${place} a`);
    },
  );

  it('follows only the points that are slower, together as far as they go together', async () => {
    const points = { a: range(17, { 3: 2 }), b: range(17, { 6: 2 }), same: range(17), faster: range(17, { 9: 0.5 }) };
    const { blamed, asked } = await search('bisect', points);
    expect([blamed, asked.slice(0, 3)]).toEqual([
      ['a 3', 'b 6'],
      ['0-16 a,b,same,faster', '0-8 a,b', '0-4 a,b'],
    ]);
  });

  it('names each of several steps', async () => {
    const { blamed } = await search('bisect', { a: range(40, { 5: 1.2, 6: 1.2, 33: 1.2 }) });
    expect(blamed).toEqual(['a 33', 'a 5', 'a 6']);
  });

  it('blames no commit for a slowdown that came in steps below the threshold', async () => {
    const { steps, drifts } = await search('bisect', { a: range(33, { 2: 1.03, 3: 1.03, 5: 1.03, 6: 1.03, 7: 1.03 }) });
    expect([steps, drifts]).toMatchObject([[], [{ from: '0', to: '8', ratio: expect.closeTo(1.16, 1) }]]);
  });

  it('finds a step that lies beyond a drift', async () => {
    const { blamed, drifts } = await search('bisect', {
      a: range(17, { 1: 1.03, 3: 1.03, 5: 1.03, 7: 1.03, 11: 'x', 12: 1.3 }),
    });
    expect([blamed, drifts.length]).toEqual([['a 11,12'], 1]);
  });

  it('goes round broken commits, and names them where they hide the one', async () => {
    expect((await search('bisect', { a: range(17, { 8: 'x', 7: 'x', 3: 2 }) })).blamed).toEqual(['a 3']);
    expect((await search('bisect', { a: range(17, { 8: 'x', 7: 'x', 9: 2 }) })).blamed).toEqual(['a 7,8,9']);
  });

  it('starts where the point first runs, which a lone broken commit is not, and skips no commit for that', async () => {
    const late = range(61, { 20: 2, 30: 'x' }).map((factor, i) => (i < 5 ? 'x' : factor));
    const { blamed, asked, commits } = await search('bisect', { late, steady: range(61) });
    expect([blamed, asked.length < 25, asked.includes('30-60 late')]).toEqual([['late 20'], true, true]);
    expect(commits.slice(0, 5).filter(({ skipped }) => skipped)).toEqual([]);
  });
});
