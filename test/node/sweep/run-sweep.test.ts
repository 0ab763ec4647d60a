import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { emptyPoint } from '../../../src/measure/point/empty-point.js';
import { reopenFailures } from '../../../src/node/sweep/retry.js';
import { runSweep } from '../../../src/node/sweep/run-sweep.js';
import { scratchFolder } from '../scratch-folder.js';

const ENVIRONMENT = { runtime: 'node', version: '1', os: null, cpu: null, cores: 1, clockResolutionNs: 1, missing: {} };

let journalPath;
let said;

beforeEach(() => {
  journalPath = join(scratchFolder({}), 'out.json.journal');
  said = '';
  const write = vi.spyOn(process.stderr, 'write').mockImplementation((text) => {
    said += text;
    return true;
  });
  onTestFinished(() => write.mockRestore());
});

/** A sweep of four points, which it measures last to first. `runs` has what each run of it was given. */
function fakeSweep({ diesAt = -1, failsAt = -1, ...rest } = {}) {
  const runs = [];
  return {
    runs,
    identity: { parameters: 'n' },
    combinations: 4,
    points: [0, 1, 2, 3].map((index) => ({ index, benchmark: 'b', case: 'c', params: { n: index } })),
    async measure(run) {
      runs.push({ due: run.points.map(({ index }) => index), notes: run.notes, seed: run.seed });
      for (const planned of run.points.toReversed()) {
        run.note({ index: planned.index });
        if (planned.index === diesAt) throw new Error('died');
        const status = planned.index === failsAt ? 'error' : 'ok';
        run.report({ ...emptyPoint(planned), status }, { ...ENVIRONMENT, seed: run.seed });
      }
    },
    ...rest,
  };
}

const run = (sweep, options = {}) =>
  runSweep(sweep, { journalPath, showProgress: false, signal: new AbortController().signal, ...options });
const indexesOf = ({ result }) => result.points.map(({ index }) => index);

describe('a sweep', () => {
  it('gives its points in declared order, with one environment for one machine', async () => {
    const outcome = await run(fakeSweep());
    expect([indexesOf(outcome), outcome.result.complete]).toEqual([[0, 1, 2, 3], true]);
    expect(outcome.result.environments).toHaveLength(1);
  });

  it('keeps what was finished before an error', async () => {
    const outcome = await run(fakeSweep({ diesAt: 1 }));
    expect([indexesOf(outcome), outcome.result.complete, outcome.error.message]).toEqual([[2, 3], false, 'died']);
  });

  it('counts its shard as finished only when it is', async () => {
    const shard = { index: 2, count: 3 };
    const shardsOf = async (sweep) => (await run(sweep, { shard })).result.sweep.shards;
    expect(await shardsOf(fakeSweep({ diesAt: 0 }))).toEqual({ count: 3, finished: [] });
    expect(await shardsOf(fakeSweep())).toEqual({ count: 3, finished: [2] });
  });

  it('sets an earlier journal aside, unless that holds no work', async () => {
    await run(fakeSweep({ diesAt: 1 }));
    const earlier = readFileSync(journalPath, 'utf8');
    await run(fakeSweep({ measure: async () => {} }));
    await run(fakeSweep());
    expect(readFileSync(`${journalPath}.old`, 'utf8')).toBe(earlier);
    expect(said.match(/Starting afresh/g)).toHaveLength(1);
  });
});

describe('resuming', () => {
  it('measures only the rest, with the same seed and the notes that were left', async () => {
    const [first, second] = [fakeSweep({ diesAt: 1 }), fakeSweep()];
    await run(first);
    const outcome = await run(second, { resume: true });
    const notes = [3, 2, 1].map((index) => ({ index }));
    expect(second.runs).toEqual([{ due: [0, 1], notes, seed: first.runs[0].seed }]);
    expect([indexesOf(outcome), outcome.result.complete]).toEqual([[0, 1, 2, 3], true]);
  });

  it('loses no whole line, wherever the journal was cut', async () => {
    await run(fakeSweep());
    const whole = readFileSync(journalPath, 'utf8');
    for (let length = 0; length < whole.length; length += 37) {
      const kept = whole.slice(0, length);
      writeFileSync(journalPath, kept);
      const sweep = fakeSweep();
      expect(indexesOf(await run(sweep, { resume: true }))).toEqual([0, 1, 2, 3]);
      expect(sweep.runs[0].due).toHaveLength(4 - (kept.match(/^\{"point".*\n/gm)?.length ?? 0));
    }
  });

  it('names a damaged line that is not the last, and leaves the journal as it is', async () => {
    await run(fakeSweep({ diesAt: 3 }));
    appendFileSync(journalPath, '{"poi\n{"note":1}\n');
    const damaged = readFileSync(journalPath, 'utf8');
    await expect(run(fakeSweep(), { resume: true })).rejects.toThrow(`line 3 of ${journalPath} is damaged`);
    expect(readFileSync(journalPath, 'utf8')).toBe(damaged);
  });

  it.each([
    ['the parameters changed', { identity: { parameters: 'm' } }, {}],
    ['it is for the whole sweep, and this run is for shard 1/2', {}, { shard: { index: 1, count: 2 } }],
    ['cpu was true, and is now false', { settings: { cpu: 'false' } }, {}],
    ['the source code changed: a.js', { sources: { fresh: () => ({}), changed: Object.keys } }, {}],
  ])('is refused where %s', async (reason, changes, options) => {
    const sources = { fresh: () => ({ 'a.js': '1' }) };
    await run(fakeSweep({ diesAt: 1, settings: { cpu: 'true' }, sources }));
    await expect(run(fakeSweep(changes), { resume: true, ...options })).rejects.toThrow(reason);
    expect(existsSync(`${journalPath}.old`)).toBe(false);
  });

  it.each(['journal', 'saved result'])('can forget the failures in a %s, with the work towards them', async (kept) => {
    const { result } = await run(fakeSweep({ failsAt: 2 }));
    const sweep = fakeSweep();
    await reopenFailures(journalPath, sweep, undefined, kept === 'journal' ? null : result);
    const { points } = (await run(sweep, { resume: true })).result;
    expect([sweep.runs[0].due, points.map(({ status }) => status)]).toEqual([[2], ['ok', 'ok', 'ok', 'ok']]);
    expect(sweep.runs[0].notes).not.toContainEqual({ index: 2 });
  });
});
