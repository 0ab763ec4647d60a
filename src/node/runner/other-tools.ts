// What changes in a run where its files are other tools', or nobody's.
import { printable } from '../../report/text/printable.js';
import { NotMeasurable } from '../foreign/prepare/adaptation.js';
import {
  buildAdvice,
  MISSING_IMPORT,
  otherHarnessOf,
  threadAdvice,
  whyNoBenchmark,
} from '../foreign/prepare/explain.js';
import type { Recognized } from '../foreign/prepare/recognize.js';
import { findRuntime, type Runtime } from '../load/find/runtimes.js';
import type { UsageError } from '../usage-error.js';
import { BENCH_NAME } from './find-files.js';

/** The runtime that a file was written for, where that is not the usual one and is installed. */
export function runtimeFor(known?: Recognized): Runtime | undefined {
  const isDenos =
    !known?.mayExport && [...(known?.tools.keys() ?? [])].some((name) => /^(Deno\.|npm:|https?:)/.test(name));
  const path = isDenos ? findRuntime('deno') : null;
  return path ? { name: 'deno', path } : undefined;
}

/** Throws, and so spares a file from being run, where its text shows that it is nobody's benchmark. */
export function requireBenchmark(file: string, known: Recognized | undefined, isSearched: boolean): void {
  if (!known || known.tools.size > 0) return;
  // A script for another harness may export its suite, and still run it when it is imported.
  const isOthers = !BENCH_NAME.test(file) && otherHarnessOf(known);
  const mayDefine = !isSearched && known.scripts.some(({ text }) => /\b(?:fn|cases)\b/.test(text));
  const mayBeOurs = known.mayExport && (!isOthers || mayDefine);
  if (!mayBeOurs) throw new NotMeasurable(`${file}:1: ${whyNoBenchmark(known)}`);
}

/** Adds advice to the error of a file that cannot be loaded, where there is any. */
export function advise(error: UsageError, known?: Recognized): void {
  if (!known || error instanceof NotMeasurable) return;
  const [first, ...rest] = error.message.split('\n');
  const advice = MISSING_IMPORT.test(error.message) ? buildAdvice(known, error.message) : threadAdvice(known);
  if (advice) error.message = [`${first.replace(/\.$/, '')}. ${advice}`, ...rest].join('\n');
}

/**
 * Whether the run goes on without a file that a search found. Another tool's file may need a build or an install of
 * its own, and a script that is not named as a benchmark was a guess. Any other mistake stops the run.
 */
export function maySkip(file: string, known: Recognized | undefined, error: UsageError): boolean {
  if (error instanceof NotMeasurable) return true;
  const isForeign = !!known?.tools.size && !(known.mayExport && BENCH_NAME.test(file));
  return isForeign && (!BENCH_NAME.test(file) || MISSING_IMPORT.test(error.message));
}

/** Says why each file was skipped. Where nothing is left to measure, that is an error. */
export function reportSkipped(reasons: Map<string, string>, hasOthers: boolean): void {
  const lines = [...reasons].map(([file, reason]) =>
    printable(`Skipped ${reason.startsWith(`${file}:`) ? '' : `${file}: `}${reason.split('\n')[0]}`),
  );
  if (lines.length > 0 && !hasOthers) throw new NotMeasurable(['no file could be measured.', ...lines].join('\n'));
  for (const line of lines) process.stderr.write(`${line}\n`);
}
