// `history` and `bisect`, from a range of commits and today's bench files to a `History`.
import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import type { CompareOptions } from '../../analysis/compare.js';
import type { History, HistoryCommit, PointName } from '../../analysis/history-types.js';
import { pointKey } from '../../analysis/history-types.js';
import { thresholdOf } from '../../analysis/next-pairs.js';
import type { BenchOptions } from '../runner/bench-sweep.js';
import { Checkouts } from '../sides/checkouts.js';
import type { Baseline, PlacedFile } from '../sides/project-sides.js';
import { digestOf } from '../sweep/digest.js';
import { ProgressDisplay } from '../sweep/progress-display.js';
import { AnswerBook, type Keeping } from './answer-book.js';
import { BenchPoints, type Followed } from './bench-points.js';
import { addCauses } from './causes.js';
import { conclude } from './conclude.js';
import { type Compare, type Pursued, pursue, type Quest } from './inquiry.js';
import { findScope, type Scope } from './scope.js';
import { halvings } from './search.js';
import { type Setting, Trial } from './trial.js';

/** What is to be found out, and how. */
export interface Request extends Required<Pick<CompareOptions, 'threshold' | 'thresholdOf'>> {
  method: 'history' | 'bisect';
  project: string;
  commits: HistoryCommit[];
  files: PlacedFile[];
  steps: Baseline;
  options: BenchOptions;
  timesAll: boolean;
  allocationThreshold?: number;
  /** The thresholds as they were given, which a resumed run must share. */
  thresholds: unknown;
  journal?: Omit<Keeping, 'identity'>;
  profileFolder?: string;
  showProgress: boolean;
}

/** The range and the filters are no part of it: an answer is about two commits and one point. */
function identityOf(
  { project, files, steps, options, timesAll, thresholds }: Request,
  { benchFiles }: Scope,
): Keeping['identity'] {
  const paths = [...new Set([...files.map(({ place }) => place), ...benchFiles])].sort();
  return {
    subcommand: 'history or bisect',
    'bench files': digestOf(paths.map((path) => [path, readFileSync(join(project, path), 'latin1')])),
    'way to install and build': digestOf([steps.install, steps.build, steps.with]),
    settings: digestOf([options.overrides.flags, options.processes, timesAll]),
    threshold: digestOf([thresholds]),
    'machine or version of Node': digestOf([cpus()[0]?.model, process.version]),
  };
}

/** One command's search through a range. */
export class Investigation {
  readonly #request: Request;
  readonly #scope: Scope;
  readonly #byKey: Map<string, Followed>;
  readonly #display: ProgressDisplay;
  readonly #setting: Setting;

  /** Loads the bench files, and measures nothing yet. */
  static async open(request: Request): Promise<Investigation> {
    const { project, commits, files, steps, options } = request;
    const checkouts = new Checkouts(project, files, steps, options.signal);
    const benchPoints = new BenchPoints(files, options);
    return new Investigation(
      request,
      await findScope(commits, checkouts, benchPoints, project),
      checkouts,
      benchPoints,
    );
  }

  private constructor(request: Request, found: Scope, checkouts: Checkouts, benchPoints: BenchPoints) {
    const { options, threshold, timesAll, steps, showProgress } = request;
    this.#request = request;
    this.#scope = found;
    this.#byKey = new Map(found.points.map((point) => [point.key, point]));
    this.#display = new ProgressDisplay(0, 0, showProgress);
    const said = new Set<string>();
    // Every comparison would say the same things again.
    const log = (text: string | Uint8Array): void => {
      if (!said.has(String(text))) this.#display.log(text);
      said.add(String(text));
    };
    this.#setting = {
      checkouts,
      benchPoints,
      threshold,
      timesAll,
      workplace: { ...options, log },
      tests: found.points.length * this.comparisons,
      pairs: options.processes,
      isBuilt: Boolean(steps.build),
      thresholdOf: ({ name }) => request.thresholdOf(name),
    };
  }

  get points(): PointName[] {
    return this.#scope.points.map(({ name }) => name);
  }

  /** About how many comparisons a point takes part in. They all share the chance of a false step. */
  get comparisons(): number {
    const { count } = this.#scope;
    return this.#request.method === 'history' ? count : halvings(count - 1) + 1;
  }

  /** After an abort, the history is not `complete`. */
  async measure(): Promise<History> {
    const { method, threshold, allocationThreshold, project, profileFolder, showProgress } = this.#request;
    const { commits, points, warnings } = this.#scope;
    const pursued = points.length > 0 ? await this.#pursue() : [];
    const found = conclude(pursued, commits, (key) => (this.#byKey.get(key) as Followed).name);
    const history = { ...found, threshold, method, warnings: [...warnings] };
    const answers = pursued.flatMap(({ answers }) => answers);
    if (allocationThreshold !== undefined && answers.some(({ answer }) => answer.kind === 'timed' && !answer.allocated))
      history.warnings.push('The allocation of some points could not be measured, so no step in it is seen.');
    if (profileFolder === undefined) return history;
    const byName = new Map(points.map((point) => [pointKey(point.name), point]));
    const pointOf = (name: PointName): Followed => byName.get(pointKey(name)) as Followed;
    const profiling = { project, commits, profileFolder, showProgress, pointOf };
    history.warnings.push(...((await this.#untilAborted(addCauses(history.steps, this.#setting, profiling))) ?? []));
    return history;
  }

  #questsOf(point: Followed): Quest[] {
    const { threshold, allocationThreshold } = this.#request;
    const own = thresholdOf({ threshold: this.#setting.thresholdOf(point) }, { threshold });
    const quests: Quest[] = [{ point: point.key, quantity: 'time', threshold: own }];
    if (allocationThreshold === undefined) return quests;
    return [...quests, { point: point.key, quantity: 'allocation', threshold: allocationThreshold }];
  }

  async #pursue(): Promise<Pursued[]> {
    const { method, journal, options } = this.#request;
    const { commits, count, points } = this.#scope;
    const hashes = commits.slice(0, count).map(({ hash }) => hash);
    const book = new AnswerBook(journal && { ...journal, identity: identityOf(this.#request, this.#scope) });
    let redraw = (): void => {};
    const compare: Compare = async ({ before, after, effort }, keys, onAnswer) => {
      const pair = [hashes[before], hashes[after]];
      // An install or a build writes where the bar is.
      this.#display.log('');
      for (const hash of pair) await this.#untilAborted(this.#setting.checkouts.of(hash));
      redraw();
      const asked = keys.map((key) => this.#byKey.get(key) as Followed);
      await this.#untilAborted(new Trial(this.#setting, onAnswer, redraw).run(pair, asked, effort));
    };
    try {
      return await pursue(
        points.flatMap((point) => this.#questsOf(point)),
        {
          method,
          hashes,
          book,
          compare,
          signal: options.signal,
          onProgress: (done, left, usualMs) => {
            const startMs = performance.now();
            redraw = () => {
              // This nears 1 and never gets there, however long the comparison takes.
              const partial = usualMs ? 1 - Math.exp((startMs - performance.now()) / usualMs) : 0;
              const remainingMs = usualMs && usualMs * (left - partial);
              this.#display.show({ done, total: done + left, noun: 'comparisons', remainingMs }, partial);
            };
          },
        },
      );
    } finally {
      book.close();
      this.#display.log('');
    }
  }

  /** Whatever an abort breaks, what was found before it is still delivered. */
  #untilAborted<Value>(work: Promise<Value>): Promise<Value | undefined> {
    return work.catch((error) => (this.#request.options.signal.aborted ? undefined : Promise.reject(error)));
  }
}
