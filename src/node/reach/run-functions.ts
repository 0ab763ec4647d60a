// The functions that the new side's benchmarks have run, at their places in the sources.

import { originOf, type Place } from '../load/errors/locate.js';
import { isInstalled } from '../load/installed.js';
import { addressOf } from '../profile/frames.js';
import { sourceOf } from '../profile/source-maps.js';
import type { Entry } from '../runner/catalogue.js';
import { placeFinder } from './lines.js';
import type { Trace, TracedSide } from './traced-side.js';

/** A function that the engine has compiled. */
export interface KnownFunction extends Place {
  name: string;
  ran: boolean;
  /** Whether its line is that of the source. */
  isPlaced: boolean;
}

interface Script {
  url: string;
  source: string;
  entry: Entry;
  functions: Map<number, { name: string; ran: boolean }>;
}

/** Collects the traces of the new side. */
export class RunFunctions {
  readonly #scripts = new Map<string, Script>();
  readonly #unseen = new Set<string>();
  #hasThreads = false;

  /** The files that were loaded where nothing showed which of their functions ran. */
  get unseen(): ReadonlySet<string> {
    return this.#unseen;
  }

  /** Whether anything ran in another thread or process, which may be any code. */
  get hasThreads(): boolean {
    return this.#hasThreads;
  }

  addUnseen(paths: string[]): void {
    for (const path of paths) this.#unseen.add(path);
  }

  async add({ scripts, modules = [], hasThreads }: Trace, worker: TracedSide, entry: Entry): Promise<void> {
    const { program } = entry;
    this.#hasThreads ||= !!hasThreads;
    if (!scripts) this.addUnseen([...program.sources, ...modules]);
    for (const script of scripts?.filter(({ path }) => !isInstalled(path)) ?? []) {
      const key = `${program.cache.folder} ${script.url}`;
      const known = this.#scripts.get(key) ?? {
        url: script.url,
        source: await worker.sourceOf(script),
        entry,
        functions: new Map(),
      };
      this.#scripts.set(key, known);
      for (const { functionName: name, ranges } of script.functions) {
        const [{ startOffset, endOffset, count }] = ranges;
        const isScript = !name && startOffset === 0 && endOffset >= known.source.length;
        if (!isScript && !known.functions.get(startOffset)?.ran)
          known.functions.set(startOffset, { name, ran: count > 0 });
      }
    }
  }

  /** Each function at its place in the file that was loaded and, where that has a map, in its source too. */
  list(): KnownFunction[] {
    return [...this.#scripts.values()].flatMap(({ url, source, entry: { program, runtime }, functions }) => {
      const placeAt = placeFinder(source);
      // Deno takes the types out by itself, and gives no map of that.
      const isPlaced = runtime.name !== 'deno' || !/\.([cm]?tsx?|jsx)$/i.test(url);
      return [...functions].flatMap(([offset, { name, ran }]) => {
        const loaded = originOf(addressOf(url, program), placeAt(offset), [program]);
        const found = { name: name.replace(/.*[. ]/, ''), ran, isPlaced };
        return loaded ? [loaded, sourceOf(loaded)].map((place) => ({ ...place, ...found })) : [];
      });
    });
  }
}
