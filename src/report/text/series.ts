import { groupBy } from '../../result/group.js';
import type { Environment, Result } from '../../result/result.js';

/**
 * The name of the series that each environment belongs to: its runtime. Shards of one sweep always share a series;
 * separate results that were joined are also told apart by the runtime's version, where they differ in it.
 */
export function seriesNames({ environments, sweep }: Result): string[] {
  const mixed = new Set(
    groupBy(environments, ({ runtime }) => runtime)
      .filter((same) => !sweep && same.some(({ version }) => version !== same[0].version))
      .map(([{ runtime }]) => runtime),
  );
  return environments.map((environment) =>
    mixed.has(environment.runtime) ? describeRuntime(environment) : environment.runtime,
  );
}

/** A runtime and its version: `node 22.1.0`. */
export function describeRuntime({ runtime, version }: Environment): string {
  return version ? `${runtime} ${version}` : runtime;
}

/** What is known of a machine: `Apple M2, 8 cores, darwin arm64`. Empty where nothing is. */
export function describeMachine({ cpu, cores, os }: Environment): string {
  return [cpu, cores && `${cores} ${cores === 1 ? 'core' : 'cores'}`, os].filter(Boolean).join(', ');
}

/** One line for each machine, naming the runtimes that ran on it. */
export function describeEnvironments({ environments }: Result): string[] {
  return groupBy(environments, describeMachine).map((same) => {
    const runtimes = [...new Set(same.map(describeRuntime))].join(', ');
    const machine = describeMachine(same[0]);
    return machine ? `${runtimes} on ${machine}` : runtimes;
  });
}
