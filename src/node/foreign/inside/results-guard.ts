// A file's own report would be made of blank results. It is kept from the terminal, and from the user's files.
import type { Callable } from '../../../adapters/calls.js';

/** What is done with a file's output. */
export interface OutputRules {
  isMuted(): boolean;
  /** Hears of what was kept from the terminal. */
  onMuted(args: unknown[]): void;
  /** Whether to keep some text from a file. */
  refuses(path: string, text: string): boolean;
}

type Owner = Record<string, unknown> | undefined;

/** Passes changes to Node's own modules on to those who import their members by name. */
export function shareWithImports(): void {
  try {
    globalThis.process?.getBuiltinModule?.('module').syncBuiltinESMExports();
  } catch {
    // An older Deno has only the name of this.
  }
}

/** Replaces methods, and returns what puts them back. One that the file has replaced in turn stays. */
export function replaceMethods(
  owner: unknown,
  names: string[],
  replace: (original: Callable, name: string) => Callable,
): () => void {
  const methods = owner as Owner;
  const undos = names.flatMap((name) => {
    const original = methods?.[name];
    if (!methods || typeof original !== 'function') return [];
    const replacement = Object.defineProperties(
      replace(original as Callable, name),
      // Such as the form that `promisify` looks for.
      Object.fromEntries(
        Object.getOwnPropertySymbols(original).map((key) => [key, { value: Reflect.get(original, key) }]),
      ),
    );
    Reflect.set(methods, name, replacement);
    return () => methods[name] === replacement && Reflect.set(methods, name, original);
  });
  return () => {
    for (const undo of undos) undo();
  };
}

const PRINTERS = ['log', 'info', 'warn', 'error', 'debug', 'table', 'dir', 'group', 'groupCollapsed', 'timeEnd'];
const WRITERS = ['writeFile', 'writeFileSync', 'appendFile', 'appendFileSync', 'writeSync'];

/** Answers a write that is not made as if it had been. */
function pretend(args: unknown[], answer: unknown): unknown {
  const callback = args.at(-1);
  if (typeof callback === 'function') queueMicrotask(() => callback(null));
  return answer;
}

/** Applies the rules until the function that it returns is called. */
export function guardOutput({ isMuted, onMuted, refuses }: OutputRules): () => void {
  const { process, Deno, Bun } = globalThis as typeof globalThis & { Deno?: object; Bun?: object };
  const printer = (original: Callable): Callable =>
    function (...args) {
      if (!isMuted()) return original.apply(this, args);
      onMuted(args);
      return pretend(args, true);
    };
  const writer = (original: Callable, name: string): Callable =>
    function (...args) {
      const [path, text] = args;
      const isRefused = typeof text === 'string' && (path === 1 || path === 2 ? isMuted() : refuses(`${path}`, text));
      if (!isRefused) return original.apply(this, args);
      return pretend(args, name.endsWith('Sync') ? new TextEncoder().encode(text).length : Promise.resolve());
    };
  const fs = process?.getBuiltinModule?.('fs');
  const undos = [
    replaceMethods(console, PRINTERS, printer),
    ...[process?.stdout, process?.stderr].map((stream) => replaceMethods(stream, ['write'], printer)),
    ...[fs, fs?.promises].map((owner) => replaceMethods(owner, WRITERS, writer)),
    replaceMethods(Deno, ['writeTextFile', 'writeTextFileSync'], writer),
    replaceMethods(Bun, ['write'], writer),
  ];
  shareWithImports();
  return () => {
    for (const undo of undos) undo();
    shareWithImports();
  };
}
