import { appendFileSync, readFileSync, rmSync, truncateSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Point } from '../../result/result.js';
import type { Shard } from '../../space/shard.js';
import { fileError } from '../files/file-error.js';
import { RUN_INDEX_PREFIX, type RunRecord } from '../files/run-index.js';
import type { PlannedPoint } from '../sweep/sweep.js';
import type { OutputPaths } from './launch.js';
import { sizeOf } from './read-output.js';
import { shardSuffix } from './sweep-folder.js';

/** With up to four bytes a character, a name then stays within the 255 bytes that file systems allow. */
const MOST_VALUE_CHARACTERS = 55;

/** The output files of a shard's runs in a sweep's folder, and the index that says which run wrote each. */
export class RunFiles {
  readonly folder: string;
  readonly #indexPath: string;
  readonly #combinations: number;
  readonly #verboseNames: boolean;

  constructor(folder: string, combinations: number, verboseNames: boolean, shard?: Shard) {
    this.folder = folder;
    this.#indexPath = join(folder, `${RUN_INDEX_PREFIX}${shardSuffix(shard)}.jsonl`);
    this.#combinations = combinations;
    this.#verboseNames = verboseNames;
    // A last line that an interruption tore would spoil the next one.
    this.#append('');
    truncateSync(this.#indexPath, readFileSync(this.#indexPath).lastIndexOf(10) + 1);
  }

  /** Files are numbered by the point's place in the whole grid, so every shard gives a run the same number. */
  pathsOf(point: PlannedPoint, run: number): OutputPaths {
    const values = this.#verboseNames ? Object.values(point.params).map((value) => `_${value}`) : [];
    const safe = [...values.join('').replace(/[^\p{L}\p{N}_.+=-]/gu, '-')].slice(0, MOST_VALUE_CHARACTERS);
    const name = `${run * this.#combinations + point.index}${safe.join('')}.txt`;
    return { stdout: join(this.folder, `out_${name}`), stderr: join(this.folder, `err_${name}`) };
  }

  /** Enters a finished run in the index, and removes its standard error if that is empty. */
  record(point: PlannedPoint, run: number, status: Point['status']): void {
    const { stdout, stderr } = this.pathsOf(point, run);
    if (sizeOf(stderr) === 0) rmSync(stderr, { force: true });
    const record: RunRecord = { file: basename(stdout), case: point.case, params: point.params, run, status };
    this.#append(`${JSON.stringify(record)}\n`);
  }

  #append(text: string): void {
    try {
      appendFileSync(this.#indexPath, text);
    } catch (error) {
      throw fileError('write', this.#indexPath, error);
    }
  }
}
