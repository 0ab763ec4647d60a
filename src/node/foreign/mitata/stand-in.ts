// Stands in for mitata 0.1 and 1.

import { type Callable, requireFunction, whenDone } from '../../../adapters/calls.js';
import { groupBy } from '../../../result/group.js';
import { blanks } from '../inside/blanks.js';
import { forEver, type Group, type Member, recorder } from '../inside/group.js';
import { labelled, stepped } from './arguments.js';
import { trialOf } from './trial.js';

/** The file itself, or a call of `group`, `summary` or a plot. */
interface Scope {
  name?: string;
  declaredBy?: string;
  rank?: boolean;
}

let scope: Scope = { rank: false };
const declared: B[] = [];
const sink = { value: undefined as unknown };

const blankStats = (): object => ({ ...blanks('min max avg p25 p50 p75 p99 p995 p999 ticks'), samples: [] });

export class B {
  readonly scope = scope;
  readonly _args: Record<string, unknown[]> = {};
  #isBaseline = false;

  constructor(
    public _name: string,
    readonly f: Callable,
  ) {
    requireFunction(f, _name);
  }

  name(name: string): this {
    this._name = name;
    return this;
  }

  baseline(isBaseline = true): this {
    this.#isBaseline = isBaseline;
    return this;
  }

  args(name: string | null | unknown[] | Record<string, unknown[] | null>, values: unknown[] | null = null): this {
    const given = typeof name === 'string' ? { [name]: values } : !name || Array.isArray(name) ? { x: name } : name;
    for (const [key, list] of Object.entries(given)) {
      if (list) this._args[key] = list;
      else delete this._args[key];
    }
    return this;
  }

  range(name: string, first: number, last: number, factor = 8): this {
    return this.args(
      name,
      stepped(name, first, last, (value) => value * factor),
    );
  }

  dense_range(name: string, first: number, last: number, step = 1): this {
    return this.args(
      name,
      stepped(name, first, last, (value) => value + step),
    );
  }

  gc(when: unknown): this {
    if (when === 'inner')
      recorder().note('gc("inner") is not used: collections count towards the time that causes them');
    return this;
  }

  highlight(): this {
    return this;
  }

  compact(): this {
    return this;
  }

  async run(): Promise<object> {
    return recorder().run(groupsOf([this])) ? resultOf(this) : forEver();
  }

  toMember(): Member {
    const axes = new Map(Object.entries(this._args).map(([name, values]) => [name, labelled(values)]));
    const trial = trialOf(this.f, (params, name) => {
      const values = axes.get(name);
      return values && (values.has(params[name]) ? values.get(params[name]) : params[name]);
    });
    const labels = Object.fromEntries([...axes].map(([name, values]) => [name, [...values.keys()]]));
    return { ...trial, name: String(this._name), baseline: this.#isBaseline, axes: labels };
  }
}

function groupsOf(trials: B[]): Group[] {
  return groupBy(trials, (trial) => trial.scope).map((own) => ({
    ...own[0].scope,
    members: own.map((trial) => trial.toMember()),
  }));
}

function resultOf({ _name: name, _args: args, scope }: B): object {
  const stats = blankStats();
  return { name, alias: name, args, group: scope.name ?? null, stats, runs: [{ name, args: {}, stats }] };
}

function collect(hasRun: boolean): Group[] {
  const unrun = declared.splice(0);
  if (hasRun && unrun.length > 0)
    recorder().note(`"${unrun[0]._name}" is left out, since the script does not run it`, '');
  return hasRun ? [] : groupsOf(unrun);
}

export function bench(name: string | Callable, fn?: Callable): B {
  const trial = typeof name === 'function' ? new B(name.name, name) : new B(name, fn as Callable);
  declared.push(trial);
  recorder().atEnd(collect);
  return trial;
}

export const baseline = (name: string | Callable, fn?: Callable): B => bench(name, fn).baseline();

export function group(title: string | { name?: string; summary?: boolean } | Callable, declare?: Callable): unknown {
  const options = typeof title === 'string' ? { name: title } : typeof title === 'function' ? {} : title;
  const outer = scope;
  const body = declare ?? (title as Callable);
  scope = {
    name: options?.name ?? outer.name,
    declaredBy: body.name || outer.declaredBy,
    rank: options?.summary === false ? false : undefined,
  };
  return whenDone(body(), () => {
    scope = outer;
  });
}

export const summary = (declare: Callable): unknown => group(declare);
export { summary as barplot, summary as boxplot, summary as lineplot };
export const compact = (declare: Callable): unknown => declare();
export const flags = { compact: 1, baseline: 2 };

export function clear(): void {
  declared.length = 0;
}

export async function run({ filter }: { filter?: RegExp } = {}): Promise<object> {
  const trials = declared.splice(0).filter((trial) => !filter || filter.test(trial._name));
  if (!recorder().run(groupsOf(trials))) return forEver();
  const context = { cpu: { name: null, freq: Number.NaN }, runtime: null, version: null, arch: null };
  return { layout: [], context, benchmarks: trials.map(resultOf) };
}

export async function measure(fn: Callable, { args = {}, ...options } = {}): Promise<object> {
  const unused = Object.keys(options).join(', ');
  if (unused) recorder().note(`the options of measure() are not used (${unused}): see --max-time and --runs`);
  const trial = new B(fn.name, fn);
  for (const [name, value] of Object.entries(args)) trial.args(name, [value]);
  await trial.run();
  return blankStats();
}

export function do_not_optimize(value: unknown): void {
  sink.value = value;
}

/** Whatever can be read from outside cannot be optimised away. */
export { sink as $ };
