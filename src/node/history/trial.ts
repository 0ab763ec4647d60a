// One comparison of two commits, for the points that ask for it: the gate's own pass of coverage, and its own test.
import { timeOf } from '../../analysis/match-points.js';
import { type GateRules, judged, type Standing } from '../../analysis/next-pairs.js';
import { groupBy } from '../../result/group.js';
import type { Point, Wall } from '../../result/result.js';
import { randomSeed } from '../../stats/shuffle.js';
import { findReach } from '../reach/reach-pass.js';
import { type BenchPoint, type Entry, pointsOf } from '../runner/catalogue.js';
import { type Counterparts, nameApart, sidesOf } from '../runner/counterparts.js';
import { GateRun } from '../runner/gate-run.js';
import { PairedPoint } from '../runner/paired-point.js';
import type { Workplace } from '../runner/worker-group.js';
import type { Checkout, Checkouts } from '../sides/checkouts.js';
import { withoutFolder } from '../sides/copy-paths.js';
import { changesIn } from '../sides/review/changed-files.js';
import type { SweepRun } from '../sweep/sweep.js';
import { UsageError } from '../usage-error.js';
import type { BenchPoints, Followed } from './bench-points.js';
import type { Answer, Effort } from './questions.js';

/** What all the trials of a command share. */
export interface Setting extends Pick<GateRules, 'threshold' | 'tests' | 'pairs'> {
  checkouts: Checkouts;
  benchPoints: BenchPoints;
  workplace: Workplace;
  /** Whether points that run no changed code are timed too. */
  timesAll: boolean;
  isBuilt: boolean;
  thresholdOf(point: Followed): Standing['threshold'];
}

/** Two processes a side give a time an interval. */
const PAIRS_FOR_A_TIME = 2;

const STOPPED = "its definition's own signal stopped the measuring";

const SIDES = ['before', 'after'] as const;

/** The comparison of two commits. */
export class Trial {
  /** The two commits on disk, or why they are not. */
  readonly checkouts: (Checkout | string)[] = [];
  /** The points of both commits, by their keys. */
  readonly counterparts = new Map<string, Counterparts>();
  /** What timing found of each side. */
  readonly timed = new Map<BenchPoint, Point>();
  readonly #setting: Setting;
  readonly #onAnswer: (point: string, answer: Answer) => void;
  readonly #onIdle: () => void;
  #gate?: GateRun;

  /** `onIdle` is called at moments when nothing is being timed. */
  constructor(setting: Setting, onAnswer: (point: string, answer: Answer) => void, onIdle = (): void => {}) {
    this.#onIdle = onIdle;
    this.#setting = setting;
    this.#onAnswer = onAnswer;
  }

  /** Answers for each point. After an abort, not for all. */
  async run(hashes: string[], points: Followed[], effort: Effort): Promise<void> {
    for (const hash of hashes) this.checkouts.push(await this.#setting.checkouts.of(hash));
    const failures = await this.#load(points);
    const present = points.filter((point) => {
      const [before, after] = SIDES.map((side, i) =>
        this.counterparts.get(point.key)?.[side] ? undefined : (failures[i].get(point) ?? 'it has no such point'),
      );
      if (before || after) this.#onAnswer(point.key, { kind: 'broken', before, after });
      return !before && !after;
    });
    const touched = effort === 'time' || this.#setting.timesAll ? present : await this.#touchedAmong(present);
    if (touched.length > 0) await this.#time(touched, effort);
  }

  /** Whether the cases of a point's benchmark were timed in one process. */
  isShared(point: BenchPoint): boolean {
    const { after = point } = [...this.counterparts.values()].find(({ before }) => before === point) ?? {};
    return this.#gate?.isShared(after.entry) ?? true;
  }

  /** Loads the points' files on both sides. Returns, for each side, why some points' could not be. */
  async #load(points: Followed[]): Promise<Map<Followed, string>[]> {
    const { benchPoints } = this.#setting;
    const { files } = benchPoints;
    const failures = SIDES.map(() => new Map<Followed, string>());
    const entries: Entry[] = [];
    for (const [side, checkout] of this.checkouts.entries()) {
      for (const ofFile of groupBy(points, ({ file, runtime }) => `${file} ${runtime.name}`)) {
        const found = typeof checkout === 'string' ? checkout : await benchPoints.entriesOf(checkout, ofFile[0]);
        if (typeof found === 'string') for (const point of ofFile) failures[side].set(point, found);
        else entries.push(...found.map((entry) => ({ ...entry, file: side * files.length + entry.file })));
      }
    }
    const all = nameApart(pointsOf(entries), { files: [...files, ...files], oldFiles: files.length });
    for (const [i, side] of SIDES.entries()) {
      const own = all.filter(({ entry }) => Math.floor(entry.file / files.length) === i);
      for (const [point, key] of benchPoints.keysOf(own))
        this.counterparts.set(key, { ...this.counterparts.get(key), [side]: point });
    }
    return failures;
  }

  #sidesOf({ key }: Followed): Counterparts {
    return this.counterparts.get(key) as Counterparts;
  }

  async #touchedAmong(points: Followed[]): Promise<Followed[]> {
    if (points.length === 0) return [];
    const { workplace, isBuilt } = this.#setting;
    const [before, after] = (this.checkouts as Checkout[]).map(({ root }) => root);
    const project = { ...changesIn({ roots: { before, after }, built: isBuilt }), changedScripts: () => [] };
    const asked = points.map((point) => this.#sidesOf(point));
    const untouched = new Set((await findReach(asked, project, workplace, this.#onIdle)).untouched);
    if (workplace.signal.aborted) return [];
    return points.filter((point) => {
      const isUntouched = untouched.has(this.#sidesOf(point));
      if (isUntouched) this.#onAnswer(point.key, { kind: 'untouched' });
      return !isUntouched;
    });
  }

  async #time(points: Followed[], effort: Effort): Promise<void> {
    const { threshold, tests, workplace, thresholdOf } = this.#setting;
    const pairs = effort === 'time' ? PAIRS_FOR_A_TIME : this.#setting.pairs;
    const wants = effort === 'screen' ? 'changes' : 'verdicts';
    const rules: GateRules = { threshold, points: points.length, tests, pairs, wants };
    const paired = points.map((point) => new PairedPoint(this.#sidesOf(point), thresholdOf(point), !pairs));
    const placeOf = new Map(paired.flatMap((one, i) => sidesOf(one).map(({ index }) => [index, i])));
    const report = (found: Point): void => {
      const place = placeOf.get(found.index as number) as number;
      const sides = sidesOf(paired[place]);
      this.timed.set(sides.find(({ index }) => index === found.index) as BenchPoint, found);
      if (!workplace.signal.aborted && sides.every((side) => this.timed.has(side)))
        this.#onAnswer(points[place].key, this.#answerOf(paired[place], rules));
    };
    const ignore = (): void => {};
    const run: SweepRun = {
      ...workplace,
      points: [],
      notes: [],
      seed: randomSeed(),
      agreement: { keep: ignore },
      note: ignore,
      idle: this.#onIdle,
      report,
    };
    this.#gate = new GateRun(paired, [...this.counterparts.values()], rules, workplace, run);
    const failure = await this.#gate
      .measure()
      .catch((error) => (error instanceof UsageError ? error.message : Promise.reject(error)));
    const left = points.filter((_, i) => !sidesOf(paired[i]).every((side) => this.timed.has(side)));
    for (const { key } of workplace.signal.aborted ? [] : left) this.#onAnswer(key, this.#brokenBy(failure ?? STOPPED));
  }

  /** Lays a failure to the commit whose folder it names, or else to both. */
  #brokenBy(message: string): Answer {
    const checkouts = this.checkouts as Checkout[];
    const named = checkouts.filter(({ hash }) => message.includes(hash));
    const [before, after] = checkouts.map((one) =>
      named.length === 0 || named.includes(one) ? withoutFolder(message, one.root) : undefined,
    );
    return { kind: 'broken', before, after };
  }

  #answerOf(point: PairedPoint, rules: GateRules): Answer {
    const found = sidesOf(point).map((side) => this.timed.get(side) as Point);
    const [before, after] = found.map((one, side) => {
      const reason = one.error?.message ?? (one.status === 'ok' ? 'it is too quick for the clock' : one.status);
      return timeOf(one) ? undefined : withoutFolder(reason, (this.checkouts[side] as Checkout).root);
    });
    if (before || after) return { kind: 'broken', before, after };
    const [beforeNs, afterNs] = found.map(({ wall }) => wall?.processes ?? [(wall as Wall).estimate]);
    const [baseline, current] = found.map(({ memory }) => memory?.allocated);
    const allocated = typeof baseline === 'number' && typeof current === 'number' ? { baseline, current } : undefined;
    return { kind: 'timed', ...judged(point, rules), beforeNs, afterNs, allocated };
  }
}
