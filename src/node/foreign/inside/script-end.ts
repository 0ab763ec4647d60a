// A script is not over when its import is: it may declare benchmarks from a promise or a timer, and may throw or exit there.
import { replaceMethods, shareWithImports } from './results-guard.js';

// Taken now, since a file may replace them with fakes.
const [every, stopEvery] = [setInterval, clearInterval].map((timer) => timer.bind(globalThis)) as [
  typeof setInterval,
  typeof clearInterval,
];

const TICK_MS = 25;

/** A page cannot tell whether a script has anything left to do, so it waits for this share of a process' patience. */
const PAGE_SHARE = 0.1;

const processOf = (): NodeJS.Process | undefined =>
  typeof globalThis.process?.getBuiltinModule === 'function' ? globalThis.process : undefined;

/**
 * Calls `onEnd` when the process has nothing left to do, or with true when `isOverdue` says that a script which keeps
 * it busy, as with a server, has had long enough. That is asked with the time since it was last asked.
 */
export function watchForEnd(isOverdue: (passedMs: number) => boolean, onEnd: (isBusy: boolean) => void): () => void {
  const process = processOf();
  const timer = every(() => isOverdue(process ? TICK_MS : TICK_MS / PAGE_SHARE) && onEnd(!!process), TICK_MS);
  if (!process) return () => stopEvery(timer);
  const onIdle = (): void => onEnd(false);
  const { Deno } = globalThis as { Deno?: { unrefTimer(id: unknown): void } };
  if (typeof timer === 'number') Deno?.unrefTimer(timer);
  else timer.unref();
  process.channel?.unref();
  process.once('beforeExit', onIdle);
  return () => {
    stopEvery(timer);
    process.channel?.ref();
    process.off('beforeExit', onIdle);
  };
}

/** Takes uncaught errors from the worker's own handlers, until the function that it returns is called. */
export function catchStrays(onError: (reason: unknown) => void): () => void {
  const process: NodeJS.EventEmitter | undefined = processOf();
  const undos = (process ? ['uncaughtException', 'unhandledRejection'] : ['error', 'unhandledrejection']).map(
    (type) => {
      if (!process) {
        const listener = (event: Event): void => {
          event.preventDefault();
          onError((event as PromiseRejectionEvent).reason ?? (event as ErrorEvent).error);
        };
        addEventListener(type, listener);
        return () => removeEventListener(type, listener);
      }
      const handlers = process.listeners(type) as (() => void)[];
      process.removeAllListeners(type).on(type, onError);
      return () => {
        for (const handler of handlers) process.on(type, handler);
        process.off(type, onError);
      };
    },
  );
  return () => {
    for (const undo of undos) undo();
  };
}

/** Has `exit` call `onExit` in place of ending the worker. */
export function catchExit(onExit: (status: unknown) => never): () => void {
  const { Deno } = globalThis as { Deno?: object };
  const undos = [processOf(), Deno].map((owner) => replaceMethods(owner, ['exit'], () => onExit));
  shareWithImports();
  return () => {
    for (const undo of undos) undo();
    shareWithImports();
  };
}

/** Lets errors surface that were left in promises. */
export async function letSettle(): Promise<void> {
  for (let turn = 0; turn < 2; turn++) {
    await new Promise<void>((resolve) => {
      const timer = every(() => resolve(stopEvery(timer)), 1);
    });
  }
}
