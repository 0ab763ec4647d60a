// The commits of a range on disk: exported, installed and built, with today's bench files in them.
import { lstatSync, realpathSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { shortHash } from '../../report/text/phrases.js';
import { digestOf } from '../sweep/digest.js';
import { UsageError } from '../usage-error.js';
import { scratchFolder } from '../workers/reaper.js';
import { exportRevision } from './git/export-revision.js';
import { git } from './git/repository.js';
import { provideDependencies } from './install/dependencies.js';
import { parseSpecifier, replaceDependency } from './install/other-version.js';
import { writingTimes, writtenSince } from './install/written-files.js';
import { listSources, placeFile } from './project-files.js';
import { type Baseline, buildCopy, copyPathOf, isProduct, type PlacedFile } from './project-sides.js';

/** One commit on disk. */
export interface Checkout {
  hash: string;
  root: string;
}

/** Enough for the commits that one bisection comes back to. */
const MOST_KEPT = 8;

const SIGNAL_DELAY_MS = 20;

/** Two commits that differ only in these have one build. */
const NOT_BUILT = /^\.github\/|(^|\/)(readme|changelog|changes|history|contributing|licen[cs]e)(\.(md|txt))?$/i;

/** What lies in such a folder belongs to the benchmarks, and not to the code that they measure. */
const BENCH_FOLDER = /^(.*[\\/])?_*(bench|benches|benchmarks?|perf)_*(?=[\\/])/i;

/** Makes checkouts as they are asked for, and keeps the latest. */
export class Checkouts {
  /** The files that every commit gets from today's tree: the bench files, and what lies with them. */
  readonly carried: string[];
  readonly #root: string;
  readonly #files: PlacedFile[];
  readonly #steps: Baseline;
  readonly #signal: AbortSignal;
  readonly #scratch = realpathSync(scratchFolder());
  /** The one that was used least lately comes first. */
  readonly #kept = new Map<string, Checkout>();
  readonly #failures = new Map<string, string>();
  readonly #products = new Map<string, string[]>();

  constructor(root: string, files: PlacedFile[], steps: Baseline, signal: AbortSignal) {
    for (const specifier of steps.with ?? []) parseSpecifier(specifier);
    const folders = new Set(files.flatMap(({ place }) => BENCH_FOLDER.exec(place)?.[0] ?? []));
    this.#root = root;
    this.#files = files;
    const helpers = listSources(root).filter(
      (path) => folders.has(BENCH_FOLDER.exec(path)?.[0] ?? '') && lstatSync(join(root, path)).isFile(),
    );
    this.carried = [...new Set([...helpers, ...files.map(({ place }) => place)])];
    this.#steps = steps;
    this.#signal = signal;
  }

  /** A commit on disk, or why it cannot be installed or built. */
  async of(hash: string): Promise<Checkout | string> {
    const known = this.#failures.get(hash) ?? this.#kept.get(hash);
    const checkout = known ?? (await this.#make(hash).catch((error) => this.#reasonFor(error, hash)));
    if (typeof checkout === 'string') {
      this.#failures.set(hash, checkout);
      this.#remove(hash);
      return checkout;
    }
    this.#kept.delete(hash);
    this.#kept.set(hash, checkout);
    for (const stale of [...this.#kept.keys()].slice(0, -MOST_KEPT)) this.#remove(stale);
    return checkout;
  }

  async #reasonFor(error: unknown, hash: string): Promise<string> {
    // Ctrl-C reaches git too, and may not have been handled here yet.
    await setTimeout(SIGNAL_DELAY_MS);
    this.#signal.throwIfAborted();
    // Without its hash, the reason is one for all the commits that have it.
    if (error instanceof UsageError) return error.message.replace(` ${shortHash(hash)} `, ' the commit ');
    throw error;
  }

  #remove(hash: string): void {
    this.#kept.delete(hash);
    rmSync(join(this.#scratch, hash), { recursive: true, force: true });
  }

  async #make(hash: string): Promise<Checkout> {
    const [root, signal] = [this.#root, this.#signal];
    const { build, install, with: specifiers = [] } = this.#steps;
    const copy = copyPathOf(root, join(this.#scratch, hash));
    exportRevision(root, hash, copy);
    const project = {
      root,
      copy,
      commit: hash,
      side: shortHash(hash),
      benchFiles: this.#files.map(({ place }) => join(root, place)),
      isBuilt: Boolean(build),
      install: install
        ? { command: install, folder: relative(root, realpathSync('.')), always: true, isKept: true }
        : undefined,
    };
    await provideDependencies(project, signal);
    for (const specifier of specifiers) await replaceDependency(specifier, project, signal);
    if (build) await this.#build(build, { hash, root: copy });
    const products = this.#files.flatMap(({ place }) => (build && isProduct(place, project) ? [place] : []));
    for (const path of this.carried) if (!products.includes(path)) placeFile(join(root, path), join(copy, path));
    return { hash, root: copy };
  }

  /** Builds a checkout, unless the products of the same sources are at hand. */
  async #build(command: string, { hash, root: copy }: Checkout): Promise<void> {
    const entries = git(copy, ['ls-files', '--stage', '-z']).split('\0');
    const sources = digestOf(entries.filter((entry) => !NOT_BUILT.test(entry.slice(entry.indexOf('\t') + 1))));
    const store = join(this.#scratch, 'built', sources);
    const known = this.#products.get(sources);
    if (known) {
      for (const path of known) placeFile(join(store, path), join(copy, path));
      return;
    }
    const before = writingTimes(copy);
    await buildCopy(command, shortHash(hash), { root: this.#root, copy }, this.#signal);
    const made = writtenSince(copy, before);
    // A build that made nothing here wrote into node_modules, and a link would lead back into this checkout.
    if (made.length === 0 || made.some((path) => !lstatSync(join(copy, path)).isFile())) return;
    for (const path of made) placeFile(join(copy, path), join(store, path));
    this.#products.set(sources, made);
  }
}
