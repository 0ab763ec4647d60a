import { encodeOutput } from '../result/output.js';
import type { UserFunction } from './define/plan.js';
import { outputOf } from './timing/loop.js';
import type { Trial } from './trial.js';

/** Records the output of the call just made, checks it and takes its metrics. Then the output is dropped. */
export async function observeOutput(trial: Trial): Promise<void> {
  const { plan } = trial.task;
  const { check, metrics } = plan.definition;
  const output = outputOf(trial.sink);
  trial.sink.value = undefined;
  if (plan.outputs) trial.outputs.push(encodeOutput(output));
  if (check && (await trial.hook('check', check as UserFunction, output)) === false) {
    throw { message: 'check returned false' };
  }
  if (!metrics) return;
  const values = await trial.hook('metrics', metrics as UserFunction, output);
  if (typeof values !== 'object' || !values) throw { message: 'metrics must return an object of numbers' };
  for (const [name, value] of Object.entries(values)) {
    if (!Number.isFinite(value)) {
      trial.warn(
        'bad-metric',
        `The metric "${name}" was not a finite number and is left out: check what metrics returns.`,
      );
    } else if (trial.metrics.has(name)) trial.metrics.get(name)?.push(value);
    else trial.metrics.set(name, [value]);
  }
}
