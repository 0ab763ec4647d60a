import type { PointError } from '../../../result/result.js';
import type { Program } from '../program.js';
import { mapStack } from './locate.js';

/** What runtimes say when they cannot parse, find or link a module, or when it meets an unfinished one in a cycle. */
const LOADER_WORDS =
  /^SyntaxError|is not defined|before initialization|Cannot find (module|package)|Module not found|ERR_(REQUIRE|MODULE|UNKNOWN|UNSUPPORTED|IMPORT)|require\(\)/m;

/** Whether a runtime may have failed to read a program, as against running it into an error of its own. */
export function isUnreadable(program: Program, { phase, message, stack = '' }: PointError): boolean {
  if (phase !== 'load' || program.sourceMap) return false;
  return LOADER_WORDS.test(`${stack}\n${message}`) || mapStack(stack, [program]).place === undefined;
}

/**
 * The bundler names a mistake's line and column, which runtimes often do not. But it knows neither import maps nor
 * .wasm, so what it misses counts only where the runtime missed the same.
 */
export function bundlerMistakes(bundlerMessage: string, { message }: PointError): string {
  const isShared = (line: string): boolean => {
    const missed = /(?:Could not resolve "|No loader is configured for .*: )([^"]+)/.exec(line)?.[1];
    return !missed || message.includes(missed.replace(/^(\.\.?\/)+/, ''));
  };
  const shared = bundlerMessage.split('\n').filter(isShared).join('\n');
  return shared.replace(/No loader is configured for (".*?" files)/g, 'this runtime cannot import $1');
}
