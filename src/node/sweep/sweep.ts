import type { Agreement } from '../../measure/point/agreement.js';
import type { Environment, Json, Params, Point, Result } from '../../result/result.js';
import type { Shard } from '../../space/shard.js';

/** A point that is still to be measured. */
export interface PlannedPoint {
  /** Its place in the declared order of the whole sweep. */
  index: number;
  benchmark: string;
  case: string;
  params: Params;
}

/** What a sweep is given to measure with. */
export interface SweepRun {
  /** The points to measure: those that no journal holds. */
  points: PlannedPoint[];
  /** The notes that an interrupted run left, in order. */
  notes: Json[];
  /** Aborted by Ctrl-C. `measure` then stops its processes and returns. */
  signal: AbortSignal;
  /** The seed to use unless the user gave one. A resumed run gets the same again. */
  seed: number;
  /** Keeps what shows where rivals' outputs differ, until the sweep ends and they are compared. */
  agreement: Pick<Agreement, 'keep'>;
  /** Records a finished point, which must have its `index`. Throws where the journal cannot be written. */
  report(point: Point, environment: Environment): void;
  /** Keeps work towards an unfinished point in the journal. */
  note(note: Json): void;
  /** Says that nothing is being timed just now, so that progress may be drawn. `partial` counts unfinished work, in points. */
  idle(partial?: number): void;
  /** Writes text to standard error without tearing the progress bar. */
  log(text: string | Uint8Array): void;
}

/** Digests of files, by their paths from a folder of the sweep's choosing. */
export type FileDigests = Record<string, string>;

/** The files that take part in a sweep, beyond those that its identity covers. */
export interface SourceWatch {
  /** What they are, to suit "... changed"; by default "the source code". */
  subject?: string;
  /** Those that have been found since the last call. Throws where the sweep's code was edited while it ran. */
  fresh(): FileDigests;
  /** Those that are no longer as an earlier run recorded them. */
  changed(recorded: FileDigests): string[];
}

/** How far a sweep has come. */
export interface Tally {
  done: number;
  total: number;
  /** What is counted; by default, points. */
  noun?: string;
  remainingMs: number | null;
}

/** Anything that the command line measures, functions or commands: the whole of it, or one shard. */
export interface Sweep {
  /** The parts that make it this sweep, on any machine and in any shard, by a name that suits "its ... changed". */
  identity: Record<string, string>;
  /** Further settings that a resumed run must share, as texts by name. Work that was saved without them is not held to them. */
  settings?: Record<string, string>;
  sources?: SourceWatch;
  /** How many combinations the whole sweep has. */
  combinations: number;
  /** This shard's points, in declared order. */
  points: PlannedPoint[];
  measure(run: SweepRun): Promise<void>;
  /** Its progress, where the count and the pace of its finished points do not tell that. */
  tally?(isFinished: (index: number) => boolean): Tally;
  /** Once all its points are measured, reports further ones that depend on them, or some anew. `soFar` includes those. */
  followUp?(run: SweepRun, soFar: () => Result): Promise<void>;
  /** Groups the points whose outputs should agree, where they may have been measured in different processes. */
  rivals?(points: Point[]): Point[][];
}

/** Lists a sweep, or one shard of it, without measuring. */
export type OpenSweep = (shard?: Shard) => Promise<Sweep>;
