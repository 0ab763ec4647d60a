// Stands in for benny 3.

import { type Callable, ownCopy, requireFunction } from '../../../adapters/calls.js';
import { blanks } from '../inside/blanks.js';
import { forEver, type Member, recorder } from '../inside/group.js';
import { noteBudgets } from '../inside/unused.js';

/** One of the arguments of a suite. */
interface Entry {
  member?: Member;
  only?: boolean;
  onCycle?: Callable;
  onComplete?: Callable;
}

/** The options of a case, which are benchmark.js'. */
type Options = Partial<Record<'onStart' | 'setup' | 'teardown' | 'onComplete', Callable>>;

/** A test that returns a function, at once or later, is the setup of that function. Only a call can tell. */
function memberOf(name: string, test: Callable, options: Options = {}): Member {
  requireFunction(test, name);
  const { onStart, setup, teardown, onComplete, ...budgets } = options;
  noteBudgets(Object.keys(budgets));
  const target = { name };
  return {
    name: String(name),
    fn: ownCopy((call: unknown) => (call as Callable)()),
    // benny too prepares all its cases before it runs any.
    takesTurns: !(onStart || setup || teardown),
    async setup() {
      const made = await test();
      for (const hook of [onStart, setup]) hook?.call(target, { target });
      return typeof made === 'function' ? made : test;
    },
    teardown() {
      teardown?.call(target);
      recorder().quietly(() => onComplete?.call(target, { target }));
    },
  };
}

type Adding = Parameters<typeof memberOf>;

export const add = Object.assign((...args: Adding): Entry => ({ member: memberOf(...args) }), {
  only: (...args: Adding): Entry => ({ member: memberOf(...args), only: true }),
  skip: (): Entry => ({}),
});

export const cycle = (onCycle?: Callable): Entry => ({ onCycle });
export const complete = (onComplete?: Callable): Entry => ({ onComplete });

export function configure({ cases = {} }: { cases?: object } = {}): Entry {
  noteBudgets(Object.keys(cases));
  return {};
}

export function save(): Entry {
  recorder().note('the script’s own results are not written; use --save');
  return {};
}

function summaryOf(name: string, members: Member[]): { results: object[] } & Record<string, unknown> {
  const figures = 'min max mean median standardDeviation marginOfError relativeMarginOfError standardErrorOfMean';
  const details = { ...blanks(`${figures} sampleVariance`), sampleResults: [] };
  const rest = { ...blanks('ops margin percentSlower samples'), options: {}, details, completed: true };
  const first = { name: members[0]?.name, index: 0 };
  const results = members.map((member) => ({ name: member.name, ...rest }));
  return { name, date: new Date(), results, fastest: first, slowest: first };
}

export async function suite(name: string, ...entries: Entry[]): Promise<object> {
  const narrows = entries.some((entry) => entry.only);
  const members = entries.flatMap(({ member, only }) => (member && (only || !narrows) ? [member] : []));
  // As in benny, the rest of the script's top level runs first.
  await null;
  if (!recorder().run([{ name, members }])) return forEver();
  const summary = summaryOf(name, members);
  for (const result of summary.results) for (const { onCycle } of entries) onCycle?.(result, summary);
  for (const { onComplete } of entries) onComplete?.(summary);
  return summary;
}

export default { add, complete, configure, cycle, save, suite };
