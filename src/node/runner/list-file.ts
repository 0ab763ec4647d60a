import { TIMEOUT_MS } from '../../measure/define/plan.js';
import type { Shard } from '../../space/shard.js';
import { NotMeasurable, type PlacedNote } from '../foreign/prepare/adaptation.js';
import { adapt } from '../foreign/prepare/entry.js';
import type { Recognized } from '../foreign/prepare/recognize.js';
import { NO_BENCHMARK } from '../foreign/script.js';
import { bundlerMistakes, isUnreadable } from '../load/errors/load-failure.js';
import { mapStack, refusal } from '../load/errors/locate.js';
import { isBrowser } from '../load/find/runtimes.js';
import { withoutHooks } from '../load/native/unhooked.js';
import { cacheOf, type Preparation, prepareBundle, prepareProgram } from '../load/prepare.js';
import type { Program } from '../load/program.js';
import { withLoaded } from '../load/watch/loaded.js';
import { UsageError } from '../usage-error.js';
import type { Listing, Overrides } from '../workers/protocol.js';
import { LOADING_MS, type Response, SupervisedWorker } from '../workers/supervise.js';

/** How one file is listed. */
export interface ListingOptions extends Preparation {
  /** What the user calls it, where that is not its path. */
  name?: string;
  overrides: Overrides;
  filters: string[];
  shard?: Shard;
  /** How many combinations earlier files had. */
  combinationsBefore: number;
}

/** A bench file that a worker has loaded. */
export interface LoadedFile {
  program: Program;
  /** How long the worker took to start and load it, and what its process then took up, where that is known. */
  loadMs: number;
  residentBytes?: number;
  /** Whether it was written for another tool. */
  isForeign: boolean;
}

/** What a file holds, and what it asks for in vain. */
export interface ListedFile extends LoadedFile {
  listings: Listing[];
  /** The program for its definitions with `firstCall`, where that is another. */
  unhooked?: Program;
  notes: PlacedNote[];
}

async function list(
  program: Program,
  options: ListingOptions,
  hooks = !program.sourceMap,
): Promise<Response & { loadMs: number }> {
  const { runtime, overrides, filters, shard, combinationsBefore, folder, signal, foreign } = options;
  const startMs = performance.now();
  const worker = new SupervisedWorker({
    runtime,
    // As a rule this worker has the hooks, and so finds out whether the others need them. The threads of another tool's
    // script have them too, or they would run its benchmarks with the real tool.
    programs: [
      {
        ...program,
        repairs: { ...program.repairs, hooks, inherited: program.repairs.inherited || (hooks && !!foreign) },
      },
    ],
    folder,
    signal,
    timeoutMs: overrides.flags.timeoutMs ?? TIMEOUT_MS,
    log: (text) => process.stderr.write(text),
  });
  const ending = await worker
    .tell({ job: { kind: 'list', overrides, filters, shard, combinationsBefore } })
    .finally(() => worker.kill());
  signal.throwIfAborted();
  return { ...ending, loadMs: performance.now() - startMs };
}

/** Loads a bench file in a worker, and lists its definitions. One that the runtime cannot read is tried as a bundle. */
async function listAs(file: string, options: ListingOptions): Promise<ListedFile> {
  const { name } = options.runtime;
  let program = await prepareProgram(file, options).catch((error: Error) => {
    throw isBrowser(name) ? new UsageError(`${error.message} (bundling for ${name})`) : error;
  });
  let ending = await list(program, options);
  if (ending.type === 'refused' && ending.error.stack?.startsWith(NO_BENCHMARK))
    throw new NotMeasurable(refusal([program], ending.error).message);
  if (ending.type === 'refused' && isUnreadable(program, ending.error)) {
    const { error } = ending;
    const native = refusal([program], error);
    const bundle = await prepareBundle(file, options).catch((failure: Error) => {
      const mistakes = failure instanceof UsageError && bundlerMistakes(failure.message, error);
      throw mistakes ? new UsageError(mistakes) : native;
    });
    program = { ...bundle, unsupported: program.unsupported };
    ending = await list(program, options);
    if (ending.type === 'listed') {
      process.stderr.write(
        `${file} is measured as a bundle, which can change its speed, because ${name} cannot load it: ${native.message.split('\n')[0]}\n`,
      );
    }
  }
  if (ending.type !== 'listed') {
    const limitMs = Math.max(options.overrides.flags.timeoutMs ?? TIMEOUT_MS, LOADING_MS);
    const message = `it did not finish loading in ${name} within ${limitMs / 1000} s; a longer --timeout allows it more time`;
    throw refusal([program], 'error' in ending ? ending.error : { message });
  }
  if (program.unsupported) process.stderr.write(`Warning: ${program.unsupported}\n`);
  const { listings, loadMs, residentBytes } = ending;
  const notes = (ending.notes ?? []).map(({ message, stack = '' }) => ({
    message,
    place: mapStack(stack, [program]).place ?? file,
  }));
  program = withLoaded(program);
  const lean = listings.some(({ settings }) => settings.mode === 'first-call') ? withoutHooks(program) : undefined;
  const unhooked = lean && (await list(lean, options, false)).type === 'listed' ? lean : undefined;
  return { program, unhooked, listings, loadMs, residentBytes, isForeign: !!options.foreign, notes };
}

/** Lists a file. One that uses another tool is that tool's, unless it exports definitions: it may be measuring the tool. */
export async function listFile(file: string, options: ListingOptions, known?: Recognized): Promise<ListedFile> {
  if (!known?.tools.size) return listAs(file, options);
  const listAsForeign = async (): Promise<ListedFile> => {
    const setting = {
      cache: cacheOf(options, true),
      signal: options.signal,
      inBrowser: isBrowser(options.runtime.name),
    };
    const foreign = await adapt(known, options.name ?? file, setting);
    const listed = await listAs(file, { ...options, foreign });
    return { ...listed, notes: [...listed.notes, ...foreign.notes] };
  };
  if (!known.mayExport) return listAsForeign();
  return listAs(file, options).catch((asOurs: Error) => {
    if (!(asOurs instanceof UsageError)) throw asOurs;
    const isOurs = /\bdefineBenchmark\b/.test(known.scripts[0].text);
    return isOurs ? Promise.reject(asOurs) : listAsForeign();
  });
}
