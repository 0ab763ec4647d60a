import type { Callable } from '../../../adapters/calls.js';
import { type Member, recorder } from '../inside/group.js';
import { Listeners } from '../inside/listeners.js';
import { testMember } from './cycles.js';
import type { Test } from './scope.js';

/** Settings, and listeners under names such as `onCycle`. */
export type Options = Record<string, unknown>;

/** What benchmark.js' benchmarks and suites have in common. */
export class Emitter {
  declare name?: string;
  options: Options = {};
  readonly running = false;
  readonly aborted = false;
  readonly #listeners = new Listeners();

  protected configure(options: Options): void {
    this.options = options;
    for (const [key, value] of Object.entries(options)) {
      if (value === undefined || value === null) continue;
      if (/^on[A-Z]/.test(key)) this.on(key.replace(/\bon(?=[A-Z])/g, '').toLowerCase(), value as Callable);
      else Reflect.set(this, key, value);
    }
  }

  on(types: string, listener: Callable): this {
    for (const type of types.split(' ')) this.#listeners.add(type, listener);
    return this;
  }

  off(types = 'add start cycle complete', listener?: Callable): this {
    for (const type of types.split(' ')) this.#listeners.remove(type, listener);
    return this;
  }

  listeners(type: string): Callable[] {
    return this.#listeners.of(type);
  }

  emit(type: string, target: object = this): void {
    const event = { type, target, currentTarget: this, timeStamp: Date.now() };
    this.#listeners.emit(this, event);
  }

  abort(): this {
    return this;
  }

  reset(): this {
    return this;
  }
}

/** A benchmark as a member, with its own listeners around it. */
export function memberOf(bench: Emitter & Test): Member {
  const member = { ...testMember(bench), name: bench.name ?? (bench.fn as Callable).name ?? '' };
  if (bench.listeners('cycle').length > 0)
    recorder().note('a benchmark’s own cycle listeners are not called while it is measured: renew its state in setup');
  // Listeners that only print need no point to be measured alone, and a test has no others unless it has this one.
  if (bench.listeners('start').length === 0) return member;
  return {
    ...member,
    setup(params) {
      bench.emit('start');
      return member.setup?.(params);
    },
    teardown(input) {
      member.teardown?.(input);
      recorder().quietly(() => bench.emit('complete'));
    },
  };
}
