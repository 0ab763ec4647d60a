import { recorder } from './group.js';

/** Names options that have no effect here, at the caller's place. */
export function noteUnused(keys: string[], why: string): void {
  if (keys.length > 0) recorder().note(`${keys.join(', ')} ${keys.length > 1 ? 'are' : 'is'} not used: ${why}`);
}

/** Names options that say for how long to measure. */
export function noteBudgets(keys: string[]): void {
  noteUnused(keys, 'sweepbench warms up and measures until it is precise; see --max-time and --runs');
}

/** Those of the keys that some options give a value. */
export function givenOf<Options extends object>(options: Options, keys: (keyof Options & string)[]): string[] {
  return keys.filter((key) => options[key] !== undefined && options[key] !== null);
}
