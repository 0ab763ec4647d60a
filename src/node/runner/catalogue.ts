import { nearest } from '../../measure/define/nearest.js';
import { checkPointCount, TIMEOUT_MS } from '../../measure/define/plan.js';
import type { Shard } from '../../space/shard.js';
import { type Bundle, bundleBenchFile } from '../load/bundle.js';
import { refusal } from '../load/locate.js';
import { isBrowser, type Runtime } from '../load/runtimes.js';
import type { PlannedPoint } from '../sweep/sweep.js';
import { UsageError } from '../usage-error.js';
import type { Listing, Overrides } from '../workers/protocol.js';
import { SupervisedWorker } from '../workers/supervise.js';

/** Which bench files to measure, and how. */
export interface BenchSelection {
  files: string[];
  runtimes: Runtime[];
  overrides: Overrides;
  filters: string[];
  /** A folder for bundles and workers' files. */
  folder: string;
  signal: AbortSignal;
}

/** One definition of one bench file, in one runtime. */
export interface Entry {
  runtime: Runtime;
  bundle: Bundle;
  /** The file's place in the selection, and its own among the file's definitions. */
  file: number;
  definition: number;
  listing: Listing;
  /** How long a worker took to start and load the file, and what its process then took up, where that is known. */
  loadMs: number;
  residentBytes?: number;
}

/** A point, with what a worker needs to find it. */
export interface BenchPoint extends PlannedPoint {
  entry: Entry;
  settings: Listing['settings'];
  combination: number;
  caseIndex: number;
}

/** Loads every bench file in every runtime, so that any mistake shows before anything is measured. */
export async function listEntries(selection: BenchSelection, shard?: Shard): Promise<Entry[]> {
  const { files, runtimes, overrides, filters, folder, signal } = selection;
  const entries: Entry[] = [];
  for (const runtime of runtimes) {
    let seat = 0;
    for (const [place, file] of files.entries()) {
      const bundle = await bundleBenchFile(file, runtime.name, folder).catch((error: Error) => {
        // Ctrl-C reaches the bundler's process too.
        signal.throwIfAborted();
        throw isBrowser(runtime.name) ? new UsageError(`${error.message} (bundling for ${runtime.name})`) : error;
      });
      const startMs = performance.now();
      const worker = new SupervisedWorker({
        runtime,
        bundles: [bundle.path],
        folder,
        signal,
        timeoutMs: overrides.flags.timeoutMs ?? TIMEOUT_MS,
        log: (text) => process.stderr.write(text),
      });
      const ending = await worker
        .tell({ job: { kind: 'list', overrides, filters, shard, seat } })
        .finally(() => worker.kill());
      signal.throwIfAborted();
      if (ending.type !== 'listed') {
        throw refusal(
          [bundle],
          'error' in ending ? ending.error : { message: `it did not finish loading in ${runtime.name}` },
        );
      }
      const cost = { loadMs: performance.now() - startMs, residentBytes: ending.residentBytes };
      entries.push(
        ...ending.listings.map((listing, definition) => ({
          runtime,
          bundle,
          file: place,
          definition,
          listing,
          ...cost,
        })),
      );
      seat += ending.listings.reduce((sum, listing) => sum + listing.size, 0);
    }
  }
  checkSelection(entries, selection);
  return entries;
}

function checkSelection(entries: Entry[], { overrides, filters }: BenchSelection): void {
  const listings = entries.map((entry) => entry.listing);
  const chosen = listings.filter((listing) => listing.chosen.length > 0);
  if (chosen.length === 0) {
    const names = new Set(listings.flatMap((listing) => [listing.name, ...listing.cases]));
    throw new UsageError(
      `--filter ${filters.join(', ')} matches no benchmark, case or parameter value; there are: ${[...names].join(', ')}`,
    );
  }
  const parameters = chosen.flatMap((listing) => listing.axes.map(([name]) => name));
  for (const [name] of overrides.axes) {
    if (parameters.includes(name)) continue;
    const hint = parameters.length > 0 ? `did you mean "${nearest(name, parameters)}"?` : 'none has any';
    throw new UsageError(`-p ${name}: no benchmark has a parameter "${name}"; ${hint}`);
  }
}

/** The points of some entries, numbered through all their grids. */
export function pointsOf(entries: Entry[]): BenchPoint[] {
  try {
    checkPointCount(entries.reduce((sum, { listing }) => sum + listing.combinations.length * listing.chosen.length, 0));
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
  let first = 0;
  return entries.flatMap((entry) => {
    const { name, cases, combinations, size, settings } = entry.listing;
    const offset = first;
    first += size * cases.length;
    return combinations.flatMap(([combination, params, chosen]) =>
      chosen.map((caseIndex) => {
        const index = offset + combination * cases.length + caseIndex;
        return { index, benchmark: name, case: cases[caseIndex], params, settings, entry, combination, caseIndex };
      }),
    );
  });
}
