import type { UserFunction } from './define/plan.js';
import type { Trial } from './trial.js';

/** The count of distinct inputs stops here, which keeps at most half as many alive at once. */
const MOST_COUNTED = 512;

/**
 * Calls `setupEach` once for each call of a batch. Inputs may be made ahead of their calls only while it keeps
 * returning new ones: one that resets a shared object, or returns nothing, must run right before each call.
 */
export async function freshInputs(trial: Trial, setupEach: UserFunction, count: number): Promise<unknown[]> {
  const { fresh, context } = trial;
  const inputs: unknown[] = [];
  trial.enter('setupEach');
  while (inputs.length < count && !trial.stopped) {
    context.watchdog.advance();
    let input = setupEach(trial.input, trial.params);
    if (typeof (input as PromiseLike<unknown>)?.then === 'function') input = await input;
    inputs.push(input);
    if (fresh.distinct < 0 || fresh.distinct >= MOST_COUNTED) continue;
    const isObject = Object(input) === input;
    const isNew = isObject ? !fresh.objects.has(input as object) : input !== fresh.last && input !== undefined;
    if (isObject) fresh.objects.add(input as object);
    else fresh.last = input;
    fresh.distinct = isNew ? fresh.distinct + 1 : -1;
  }
  return inputs;
}
