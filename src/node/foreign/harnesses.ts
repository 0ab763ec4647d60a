import { toolOf } from './tools.js';

/** Harnesses whose names do not give them away. */
const KNOWN =
  /^(?:cronometro|isitfast|tatami-ng|overtake|kelonio|tachometer|(?:@c4312\/)?matcha|@paulmillr\/jsbt|micro-bmark)$/;

/** The package of an import, where that looks like a harness for benchmarks. Only for files that use none that runs here. */
export function harnessOf(specifier: string): string | undefined {
  const name = /^(?:npm:)?((?:@[\w.-]+\/)?\w[\w.-]*)(?:@[^/]*)?(?:\/|$)/.exec(specifier)?.[1];
  return name && name !== 'sweepbench' && !toolOf(name) && (KNOWN.test(name) || /(?<!work|test)bench/.test(name))
    ? name
    : undefined;
}
