// Today's bench files as they load at each commit, and how a point is known from one commit to the next.
import { join } from 'node:path';
import type { PointName } from '../../analysis/history-types.js';
import { groupBy } from '../../result/group.js';
import { paramsKey } from '../../result/params.js';
import { NotMeasurable } from '../foreign/prepare/adaptation.js';
import { recognized } from '../foreign/prepare/recognize.js';
import type { Runtime } from '../load/find/runtimes.js';
import {
  type BenchPoint,
  type BenchSelection,
  type Entry,
  entriesIn,
  listEntries,
  pointsOf,
} from '../runner/catalogue.js';
import { nameApart } from '../runner/counterparts.js';
import { listFile } from '../runner/list-file.js';
import type { Checkout } from '../sides/checkouts.js';
import { withoutFolder } from '../sides/copy-paths.js';
import type { PlacedFile } from '../sides/project-sides.js';
import { UsageError } from '../usage-error.js';

/** A point that is followed through the commits. `file` is its bench file's place among today's. */
export interface Followed {
  key: string;
  name: PointName;
  file: number;
  runtime: Runtime;
}

/** Loads bench files, each once for a checkout. */
export class BenchPoints {
  readonly files: PlacedFile[];
  readonly #selection: BenchSelection;
  readonly #loaded = new WeakMap<Checkout, Map<string, Entry[] | string>>();

  constructor(files: PlacedFile[], selection: BenchSelection) {
    this.files = files;
    this.#selection = selection;
  }

  /** The key of each of one side's points. It has nothing of the commit, nor of which other files were loaded. */
  keysOf(points: BenchPoint[]): Map<BenchPoint, string> {
    const textOf = ({ entry, case: name, params }: BenchPoint): string => {
      const { place } = this.files[entry.file % this.files.length];
      return JSON.stringify([entry.runtime.name, place, entry.listing.name, name, paramsKey(params)]);
    };
    return new Map(groupBy(points, textOf).flatMap((alike) => alike.map((point, i) => [point, textOf(point) + i])));
  }

  /** The points that a checkout has, and why any file has none. */
  async listAt(
    checkout: Checkout,
  ): Promise<{ points: Followed[]; entries: Entry[]; failures: [file: number, reason: string][] }> {
    const paths = this.files.map(({ place }) => join(checkout.root, place));
    const sides = { files: this.files, oldFiles: 0 };
    const failures: [number, string][] = [];
    const fail = (file: number, { message }: Error): Entry[] => {
      failures.push([file, withoutFolder(message, checkout.root)]);
      return [];
    };
    const entries = await listEntries({
      ...this.#selection,
      files: paths,
      sides,
      searched: new Set(paths.filter((_, i) => this.files[i].searched)),
      onUnloadable: fail,
    }).catch((error) => (error instanceof NotMeasurable ? fail(0, error) : Promise.reject(error)));
    const keys = this.keysOf(nameApart(pointsOf(entries), sides));
    const points = [...keys].map(([{ entry, benchmark, case: name, params }, key]) => {
      const { file, runtime } = entry;
      return { key, file, runtime, name: { benchmark, case: name, params, runtime: runtime.name } };
    });
    return { points, entries, failures };
  }

  /** The definitions in a point's file, or why it cannot be loaded. */
  async entriesOf(checkout: Checkout, { file, runtime }: Followed): Promise<Entry[] | string> {
    const loaded = this.#loaded.get(checkout) ?? new Map<string, Entry[] | string>();
    this.#loaded.set(checkout, loaded);
    const key = `${file} ${runtime.name}`;
    const entries = loaded.get(key) ?? (await this.#load(checkout, file, runtime));
    loaded.set(key, entries);
    return entries;
  }

  async #load(checkout: Checkout, file: number, runtime: Runtime): Promise<Entry[] | string> {
    const { name, place } = this.files[file];
    const path = join(checkout.root, place);
    try {
      const options = { ...this.#selection, name, runtime, combinationsBefore: 0 };
      return entriesIn(await listFile(path, options, recognized(path)), runtime, file);
    } catch (error) {
      this.#selection.signal.throwIfAborted();
      if (error instanceof UsageError) return withoutFolder(error.message, checkout.root);
      throw error;
    }
  }
}
