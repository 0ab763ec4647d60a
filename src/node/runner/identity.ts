import { PRECISION } from '../../measure/define/plan.js';
import { digestOf } from '../sweep/digest.js';
import type { Sweep } from '../sweep/sweep.js';
import type { Entry } from './catalogue.js';
import type { Layout } from './strategy.js';

/** What stands for a `maxTimeMs` that was not given. Saved journals hold a digest of it, so it never changes. */
const UNSET_MAX_TIME = 1000;

/** The keys, their order and their stand-ins are those of saved journals. A new setting appears only where it is used. */
function settingsOf({ listing: { settings, firstCalls } }: Entry, { isolate, processes }: Layout): object {
  return {
    runs: settings.runs,
    warmup: settings.warmup,
    precision: settings.precision ?? PRECISION,
    maxTimeMs: settings.maxTimeMs ?? UNSET_MAX_TIME,
    // The timeout is left out, so that a sweep can be resumed with a longer one.
    timeoutMs: 0,
    agree: settings.agree,
    isolate: isolate ?? false,
    processes: processes ?? 1,
    shared: isolate === false || undefined,
    interleave: settings.interleave && undefined,
    latency: settings.latency || undefined,
    mode: settings.mode,
    firstCalls,
  };
}

/** The parts that make a sweep over bench files the same sweep, on any machine and in any shard. */
export function identityOf(entries: Entry[], layout: Layout): Sweep['identity'] {
  return {
    runtimes: [...new Set(entries.map((entry) => entry.runtime.name))].join(),
    'source code': digestOf([...new Set(entries.map((entry) => entry.program.digest))]),
    'choice of cases': digestOf([
      ...new Set(
        entries.map(({ listing }) =>
          digestOf([listing.plainName, listing.cases, listing.chosen, ...(listing.valueFilters ?? [])]),
        ),
      ),
    ]),
    parameters: digestOf(entries.map(({ listing }) => listing.axes)),
    settings: digestOf(entries.map((entry) => settingsOf(entry, layout))),
  };
}

/** The settings that the identity leaves out, or does not tell from their defaults, each as its values in the definitions. */
export function givenSettings(entries: Entry[], { isolate, processes }: Layout): Sweep['settings'] {
  const textOf = (values: unknown[]): string =>
    [...new Set(values.map((value) => String(value ?? 'default')))].join(', ');
  const own = (['maxTimeMs', 'precision', 'cpu', 'memory'] as const).map((name) => [
    name,
    textOf(entries.map(({ listing }) => listing.settings[name])),
  ]);
  return { ...Object.fromEntries(own), '--isolate': textOf([isolate]), '--processes': textOf([processes]) };
}
