// Finds the points of a comparison that run no changed code, in workers of its own that are never timed.
// A point is untouched only if it was called in processes in which no changed code had ever run: what an earlier point
// leaves behind, such as a table that is built once, could otherwise hide a change from it.
import { groupBy } from '../../result/group.js';
import type { BenchPoint, Entry } from '../runner/catalogue.js';
import { type Counterparts, sidesOf } from '../runner/counterparts.js';
import type { Reach } from '../runner/gate-sweep.js';
import { strategyOf } from '../runner/strategy.js';
import { WorkerGroup, type Workplace } from '../runner/worker-group.js';
import { WorkerLost } from '../workers/remote-executor.js';
import { Differences } from './differences.js';
import { RunFunctions } from './run-functions.js';
import { type Called, type Effort, type Trace, TracedSide } from './traced-side.js';
import { type ChangedScript, type Project, unreachedIn } from './unreached.js';

/** Most touched points show it at once. The others are called about as often as timing would, for the sake of rare paths. */
const GLANCE: Effort = { leastMs: 20, calls: 0, mostMs: 0 };
const WITHOUT_CHANGED_CODE: Effort = { leastMs: 60, calls: 0, mostMs: 0 };
const THOROUGH: Effort = { leastMs: 60, calls: 20_000, mostMs: 2000 };

/** In fewer calls a rare branch may well be missed, so any change in a function that ran counts. */
const FEWEST_CALLS = 5000;

/** What one visit to a point showed. */
interface Sighting {
  isTouched: boolean;
  called: Called[];
}

/** Hears of each point's sighting, and says whether the workers may go on to the next. */
type Listener = (point: Counterparts, sighting: Sighting) => boolean;

const isEmptyHanded = ({ called }: Sighting): boolean => called.some(({ findings }) => findings?.returnedNothing);

function outputsDiffer({ called }: Sighting): boolean {
  return new Set(called.map(({ findings }) => JSON.stringify(findings?.outputs))).size > 1;
}

/** The pass over the points of one definition. Where the baseline lacks them, it only notes which functions they run. */
class DefinitionPass {
  readonly #entries: Entry[];
  readonly #differences?: Differences;
  readonly #functions: RunFunctions;
  readonly #workplace: Workplace;

  constructor(entries: Entry[], differences: Differences | undefined, functions: RunFunctions, workplace: Workplace) {
    this.#entries = entries;
    this.#differences = differences;
    this.#functions = functions;
    this.#workplace = workplace;
  }

  async untouchedAmong(points: Counterparts[], onDone: () => void): Promise<Counterparts[]> {
    const { runtime, program } = this.#entries[this.#entries.length - 1];
    if (runtime.name === 'firefox' || runtime.name === 'webkit') {
      this.#functions.addUnseen(program.sources);
      return (await this.#differences?.touchLoading([{}, {}], [])) === false ? points : [];
    }
    // An import also pays for the code that it only compiles.
    if (points[0].after?.settings.mode === 'first-call' && (await this.#differences?.haveChangedCode())) {
      this.#functions.addUnseen(program.sources);
      return [];
    }
    const glances = new Map<Counterparts, Sighting>();
    const untouched: Counterparts[] = [];
    const strategy = strategyOf(points[0].after as BenchPoint, {});
    const processOf = ({ after }: Counterparts): unknown => strategy.processOf(after as BenchPoint);
    let isClean = true;
    await this.#visitAll(points, GLANCE, (point, sighting) => {
      const isAsTimed = isClean && processOf(point) === processOf(points[0]);
      // After changed code, another output may come of what that code left behind.
      if (sighting.isTouched || (!isClean && outputsDiffer(sighting))) isClean = false;
      else if (isAsTimed && sighting.called.every(hasHadAll)) untouched.push(point);
      else glances.set(point, sighting);
      if (!glances.has(point)) onDone();
      return true;
    });
    const hasChangedCode = glances.size > 0 && (await this.#differences?.haveChangedCode());
    const mayComeToChange = hasChangedCode || (glances.size > 0 && this.#differences?.nameChangedFile());
    // One case may switch off the code that another runs when it has a process to itself, as it will when it is timed.
    for (const inOneProcess of groupBy(glances.keys(), (point) => hasChangedCode && processOf(point))) {
      await this.#visitAll(inOneProcess, mayComeToChange ? THOROUGH : WITHOUT_CHANGED_CODE, (point, sighting) => {
        const needsOthers = isEmptyHanded(sighting) && !isEmptyHanded(glances.get(point) as Sighting);
        if (!sighting.isTouched && !needsOthers) untouched.push(point);
        onDone();
        return !sighting.isTouched;
      });
    }
    return untouched;
  }

  async #visitAll(points: Counterparts[], effort: Effort, listener: Listener): Promise<void> {
    for (let left = points; left.length > 0 && !this.#workplace.signal.aborted; )
      left = left.slice(await this.#visitInFreshWorkers(left, effort, listener));
  }

  /** Returns how many of the points it has dealt with. One that loses a worker is left to the timing, which says why. */
  async #visitInFreshWorkers(points: Counterparts[], effort: Effort, listener: Listener): Promise<number> {
    const { signal } = this.#workplace;
    const byProcess = this.#entries.map((_, side) => points.map((point) => sidesOf(point)[side]));
    const group = new WorkerGroup();
    let begun = 0;
    try {
      await group.start(byProcess, { ...this.#workplace, traces: true, log() {} }, false);
      const workers = byProcess.map(([first]: BenchPoint[]) => new TracedSide(first.entry, group.executorOf(first)));
      const isLoadingTouched = (await this.#differences?.touchLoading(await this.#take(workers), workers)) ?? true;
      if (!this.#differences) await this.#take(workers);
      for (const point of points) {
        begun++;
        const called = await Promise.all(sidesOf(point).map((own, side) => workers[side].call(own, effort, signal)));
        const traces = await this.#take(workers);
        const areFew = called.some((one) => one.calls < FEWEST_CALLS && !one.isWhole);
        const byFunction = areFew && (effort !== GLANCE || called.every(hasHadAll));
        const isTouched =
          isLoadingTouched ||
          called.some(({ failed }) => failed) ||
          !!(await this.#differences?.touch(traces, workers, byFunction));
        if (signal.aborted || !listener(point, { isTouched, called })) break;
      }
      return begun;
    } catch (error) {
      if (!(error instanceof WorkerLost)) throw error;
      this.#functions.addUnseen(this.#entries[this.#entries.length - 1].program.sources);
      for (const point of begun ? [points[begun - 1]] : points) listener(point, { isTouched: true, called: [] });
      return begun || points.length;
    } finally {
      await group.kill();
    }
  }

  async #take(workers: TracedSide[]): Promise<Trace[]> {
    const traces = await Promise.all(workers.map((worker) => worker.take()));
    const last = workers.length - 1;
    await this.#functions.add(traces[last], workers[last], this.#entries[last]);
    return traces;
  }
}

/** Whether a longer visit would make no more calls. */
function hasHadAll({ isWhole, elapsedMs }: Called): boolean {
  return isWhole || elapsedMs > THOROUGH.mostMs;
}

/** Finds what a change reaches. `onDone` hears of each point that has been looked at. After an abort, it is not all. */
export async function findReach(
  points: Counterparts[],
  project: Project,
  workplace: Workplace,
  onDone: () => void,
): Promise<Reach> {
  const functions = new RunFunctions();
  const untouched: Counterparts[] = [];
  const imported = new Map<string, ChangedScript>();
  const borrowed = new Set<string>();
  const present = points.filter(({ after }) => after);
  for (const ofDefinition of groupBy(present, ({ after }) => after?.entry)) {
    for (const alike of groupBy(ofDefinition, ({ before }) => before?.entry)) {
      const entries = sidesOf(alike[0]).map(({ entry }) => entry);
      const differences = entries.length > 1 ? await Differences.between(entries, project) : undefined;
      const pass = new DefinitionPass(entries, differences, functions, workplace);
      for (const script of project.changedScripts ? [] : (differences?.changedSources ?? []))
        imported.set(script.after, script);
      untouched.push(...(await pass.untouchedAmong(alike, onDone)));
      for (const path of differences?.borrowed ?? []) borrowed.add(path);
    }
  }
  const changed = project.changedScripts?.() ?? [...imported.values()];
  const nothingTouched = untouched.length === present.length;
  const unreached = await unreachedIn(changed, functions, { built: project.built, nothingTouched });
  return { untouched, unreached, borrowed: [...borrowed] };
}
