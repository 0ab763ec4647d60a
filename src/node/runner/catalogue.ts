import { relative, sep } from 'node:path';
import { nearest } from '../../measure/define/nearest.js';
import { checkPointCount } from '../../measure/define/plan.js';
import { groupBy } from '../../result/group.js';
import type { Shard } from '../../space/shard.js';
import type { PlacedNote } from '../foreign/prepare/adaptation.js';
import { describeNotes } from '../foreign/prepare/notes.js';
import { recognized } from '../foreign/prepare/recognize.js';
import { isBrowser, type Runtime } from '../load/find/runtimes.js';
import type { PlannedPoint } from '../sweep/sweep.js';
import { UsageError } from '../usage-error.js';
import type { Listing, Overrides } from '../workers/protocol.js';
import { type ListedFile, type LoadedFile, listFile } from './list-file.js';
import { loadingLines } from './loading-lines.js';
import { advise, maySkip, reportSkipped, requireBenchmark, runtimeFor } from './other-tools.js';

/** Which bench files to measure, and how. */
export interface BenchSelection {
  files: string[];
  runtimes: Runtime[];
  overrides: Overrides;
  filters: string[];
  /** A folder for translations, bundles and workers' files. */
  folder: string;
  signal: AbortSignal;
  /** The files that a search found. Unlike one that was named, such a file is skipped if it is nobody's benchmark. */
  searched?: ReadonlySet<string>;
  /** Receives the files that were skipped. */
  skipped?: Set<string>;
  /** In a comparison: what the user calls each file, and how many of them, at the start, are the baseline's. */
  sides?: { files: { name: string }[]; oldFiles: number };
  /** Whether the user left the runtime open. Deno's own benchmarks then run in Deno. */
  anyRuntime?: boolean;
  /** Hears of a file that cannot be loaded, by its place in `files`. Unless it throws, the others go on without it. */
  onUnloadable?(file: number, error: UsageError): void;
}

/** One definition of one bench file, in one runtime. */
export interface Entry extends LoadedFile {
  runtime: Runtime;
  /** The file's place in the selection, and its own among the file's definitions. */
  file: number;
  definition: number;
  listing: Listing;
}

/** A point, with what a worker needs to find it. */
export interface BenchPoint extends PlannedPoint {
  entry: Entry;
  settings: Listing['settings'];
  combination: number;
  caseIndex: number;
}

/** The definitions of a file, which is at this place in the selection. */
export function entriesIn(
  { listings, unhooked, notes: _, ...loaded }: ListedFile,
  runtime: Runtime,
  file: number,
): Entry[] {
  return listings.map((listing, definition) => {
    const program = (listing.settings.mode === 'first-call' && unhooked) || loaded.program;
    return { runtime, file, definition, listing, ...loaded, program };
  });
}

/** The place of the same file on the other side of a comparison, or -1. */
function twinOf(place: number, { sides }: BenchSelection): number {
  if (!sides) return -1;
  const { files, oldFiles } = sides;
  return files.findIndex(({ name }, other) => name === files[place].name && other < oldFiles !== place < oldFiles);
}

/** Loads every bench file in every runtime, so that any mistake shows before anything is measured. */
export async function listEntries(selection: BenchSelection, shard?: Shard): Promise<Entry[]> {
  const entries: Entry[] = [];
  const notes: PlacedNote[] = [];
  const skipped = new Map<string, string>();
  const sayLoaded = loadingLines(selection.files.length * selection.runtimes.length);
  for (const chosen of selection.runtimes) {
    let combinationsBefore = 0;
    for (const [place, file] of selection.files.entries()) {
      const isSearched = !!selection.searched?.has(file);
      const known = recognized(file);
      const runtime = (selection.anyRuntime && runtimeFor(known)) || chosen;
      const twin = twinOf(place, selection);
      // The baseline's version of a file is only heard of where it fails.
      const isOld = twin > place;
      try {
        requireBenchmark(file, known, isSearched);
        const name = selection.sides?.files[place].name;
        const listed = await listFile(file, { ...selection, name, runtime, shard, combinationsBefore }, known);
        entries.push(...entriesIn(listed, runtime, place));
        if (!isOld) notes.push(...listed.notes);
        combinationsBefore += listed.listings.reduce((sum, listing) => sum + listing.size, 0);
      } catch (error) {
        // Ctrl-C reaches the bundler's process too.
        selection.signal.throwIfAborted();
        if (!(error instanceof UsageError)) throw error;
        // The baseline is built for the user, who has --build for that.
        if (!isOld) advise(error, known);
        // A file that runs on the baseline was broken by the change.
        const ranBefore = entries.some((entry) => entry.file === twin && entry.runtime.name === runtime.name);
        if (isSearched && !ranBefore && maySkip(file, known, error)) skipped.set(file, error.message);
        else if (selection.onUnloadable) selection.onUnloadable(place, error);
        else throw error;
      }
      sayLoaded();
    }
  }
  reportSkipped(skipped, entries.length > 0);
  process.stderr.write(describeNotes(notes));
  for (const file of skipped.keys())
    if (!entries.some(({ program }) => program.file === file)) selection.skipped?.add(file);
  if (entries.length > 0) checkSelection(entries, selection);
  return entries;
}

function checkSelection(entries: Entry[], { overrides, filters }: BenchSelection): void {
  const listings = entries.map((entry) => entry.listing);
  const chosen = listings.filter((listing) => listing.chosen.length > 0);
  if (chosen.length === 0) {
    const names = new Set(listings.flatMap((listing) => [listing.name, ...listing.cases]));
    throw new UsageError(
      `--filter ${filters.join(', ')} matches no benchmark or case; there are: ${[...names].join(', ')}. Nor does it match a parameter's value, as n=10 would`,
    );
  }
  const parameters = chosen.flatMap((listing) => listing.axes.map(([name]) => name));
  for (const [name] of overrides.axes) {
    if (parameters.includes(name)) continue;
    const hint = parameters.length > 0 ? `did you mean "${nearest(name, parameters)}"?` : 'none has any';
    throw new UsageError(`-p ${name}: no benchmark has a parameter "${name}"; ${hint}`);
  }
}

/** Names each benchmark. A name that several files have gets the file's path too, so that their points are kept apart. */
function benchmarkNames(entries: Entry[]): (entry: Entry) => string {
  const namesakes = groupBy(entries, ({ listing }) => listing.name);
  const shared = new Set(
    namesakes.filter((own) => own.some(({ program }) => program.file !== own[0].program.file)).flat(),
  );
  return (entry) => {
    const { listing, program } = entry;
    return shared.has(entry) ? `${listing.name} (${relative('.', program.file).replaceAll(sep, '/')})` : listing.name;
  };
}

/** The points of some entries, numbered through all their grids. */
export function pointsOf(entries: Entry[]): BenchPoint[] {
  try {
    checkPointCount(entries.reduce((sum, { listing }) => sum + listing.combinations.length * listing.chosen.length, 0));
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
  const nameOf = benchmarkNames(entries);
  let first = 0;
  return entries.flatMap((entry) => {
    const { cases, combinations, size, settings } = entry.listing;
    const name = nameOf(entry);
    const inBrowser = isBrowser(entry.runtime.name);
    const offset = first;
    first += size * cases.length;
    return combinations.flatMap(([combination, params, chosen]) =>
      chosen.map((caseIndex) => {
        const index = offset + combination * cases.length + caseIndex;
        return {
          index,
          benchmark: name,
          case: cases[caseIndex],
          params,
          settings,
          inBrowser,
          entry,
          combination,
          caseIndex,
        };
      }),
    );
  });
}
