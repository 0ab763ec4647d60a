// A neighbour can have a core for the whole of a run, which then cannot tell that it reads twice too slow. But the load at
// rest is the same in every run of one engine on one model of processor, so it is remembered.
import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { dirname, join } from 'node:path';
import { PROBE_LOOPS } from '../../host/core-probe.js';
import { unlessRefused } from '../../host/guard.js';
import { CoreWatch } from '../../measure/schedule/core-watch.js';
import { isAtRest } from '../../measure/timing/core-reader.js';
import type { Visit } from '../../measure/timing/visit.js';
import { cacheFolder } from '../files/cache-folder.js';
import { versionOf } from '../load/find/runtime-version.js';
import { isBrowser, type Runtime } from '../load/find/runtimes.js';
import { digestOf } from '../sweep/digest.js';

/** A load that has not been seen again for this long may be that of a machine which is gone. */
const KEPT_MS = 7 * 24 * 3600e3;

/** So many readings at a load, a fraction of a second's, bear it out. */
const ENOUGH_READINGS = 500;

/** The probe's loops are within this factor of each other on any processor. */
const MOST_LOAD = 7;

/** A virtual machine may give several generations of a processor one name, but not one number. Cores may be of two kinds. */
function processorModel(): unknown {
  const text = ['cpuinfo', 'self/status']
    .map((name) => unlessRefused(() => readFileSync(`/proc/${name}`, 'latin1')))
    .join('\n');
  return [
    cpus()[0]?.model,
    [...new Set(text.match(/^(cpu family|model|stepping|CPU part|Cpus_allowed_list)\s*:.*/gm))],
  ];
}

function pathFor(runtime: Runtime, flags: string[]): string {
  const { NODE_OPTIONS, DENO_V8_FLAGS } = process.env;
  const engine = [runtime, versionOf(runtime) ?? process.version, flags, process.execArgv, NODE_OPTIONS, DENO_V8_FLAGS];
  return join(cacheFolder('cores'), digestOf([processorModel(), engine, PROBE_LOOPS.map(String)]));
}

function recall(path: string): number | undefined {
  const load = unlessRefused(
    () => Date.now() - statSync(path).mtimeMs < KEPT_MS && Number(readFileSync(path, 'latin1')),
  );
  return load && load > 1 / MOST_LOAD && load < MOST_LOAD ? load : undefined;
}

/** A watch that starts from the resting load in a file, and keeps the one that it sees there. */
export class RememberingWatch extends CoreWatch {
  readonly #path: string;
  #seen = { load: 0, readings: 0 };

  constructor(path: string) {
    super(recall(path));
    this.#path = path;
  }

  override add(visits: Visit[]): void {
    super.add(visits);
    const { restingLoad } = this;
    if (!isAtRest(restingLoad, this.#seen.load)) this.#seen = { load: restingLoad, readings: 0 };
    if (this.#seen.readings >= ENOUGH_READINGS) return;
    const loads = visits.flatMap(({ probed }) => probed?.loads ?? []);
    this.#seen.readings += loads.filter((load) => isAtRest(load, restingLoad)).length;
    if (this.#seen.readings < ENOUGH_READINGS) return;
    // Without a cache folder, each run is only on its own.
    unlessRefused(() => {
      mkdirSync(dirname(this.#path), { recursive: true });
      writeFileSync(this.#path, String(restingLoad));
    });
  }
}

const watches = new Map<string, CoreWatch>();

/** What earlier benchmarks and commands have shown of the machine. Each engine compiles the probe its own way. */
export function coreWatchOf(runtime: Runtime, flags: string[] = []): CoreWatch {
  const key = JSON.stringify([runtime, flags]);
  if (!watches.has(key)) {
    // A page has no probe, and a user may have no home.
    const path = !isBrowser(runtime.name) && unlessRefused(() => pathFor(runtime, flags));
    watches.set(key, path ? new RememberingWatch(path) : new CoreWatch());
  }
  return watches.get(key) as CoreWatch;
}
