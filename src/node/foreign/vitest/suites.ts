// The tree that a vitest file declares. As in vitest, a `describe` runs only when what surrounds it has finished.
import type { Callable } from '../../../adapters/calls.js';
import { type Group, type Member, recorder } from '../inside/group.js';
import { type BenchOptions, taskMember } from '../tinybench/task.js';

/** What `.skip`, `.only` and `.todo` set. */
export type Modes = Partial<Record<string, boolean>>;

export type HookName = 'beforeAll' | 'afterAll' | 'beforeEach' | 'afterEach';

interface Suite {
  name: string;
  modes: Modes;
  declare?: Callable;
  benches: { name: string; modes: Modes; fn: Callable; options: BenchOptions }[];
  suites: Suite[];
  hooks: Record<HookName, Callable[]>;
}

/** A suite with nothing in it yet. */
export function createSuite(name: string, modes: Modes, declare?: Callable): Suite {
  const hooks = { beforeAll: [], afterAll: [], beforeEach: [], afterEach: [] };
  return { name, modes, declare, benches: [], suites: [], hooks };
}

let current = createSuite('', {});

/** The suite that declarations now belong to. */
export function currentSuite(): Suite {
  recorder().atEnd(collect);
  return current;
}

const isLeftOut = ({ modes }: { modes: Modes }): boolean => !!(modes.skip || modes.todo);

const holdsOnly = ({ benches, suites }: Suite): boolean =>
  benches.some(({ modes }) => modes.only) || suites.some((suite) => suite.modes.only || holdsOnly(suite));

async function declareAll(suite: Suite): Promise<void> {
  current = suite;
  await suite.declare?.();
  suite.suites = suite.suites.filter((inner) => !isLeftOut(inner));
  for (const inner of suite.suites) await declareAll(inner);
}

/** Runs the hooks of a kind from the outermost suite in, and returns what runs their counterparts the other way. */
async function enter(path: Suite[], kind: 'All' | 'Each', context: object): Promise<() => Promise<void>> {
  const undos: Callable[] = [];
  for (const { hooks } of path) {
    for (const hook of hooks[`before${kind}`]) {
      const cleanUp = await hook(context);
      if (typeof cleanUp === 'function') undos.push(cleanUp as Callable);
    }
    undos.push(...hooks[`after${kind}`]);
  }
  return async () => {
    for (const undo of undos.reverse()) await undo(context);
  };
}

function hasHooks(path: Suite[], kind: 'All' | 'Each'): boolean {
  return path.some(({ hooks }) => hooks[`before${kind}`].length + hooks[`after${kind}`].length > 0);
}

function withEachHooks(member: Member, path: Suite[]): Member {
  let leave: () => Promise<void>;
  return {
    ...member,
    async setup(params) {
      leave = await enter(path, 'Each', { task: { name: member.name } });
      await member.setup?.(params);
    },
    async teardown(input) {
      await member.teardown?.(input);
      await leave();
    },
  };
}

function groupsOf(path: Suite[]): Group[] {
  const suite = path[path.length - 1];
  const narrows = holdsOnly(suite);
  const members = suite.benches
    .filter((bench) => !isLeftOut(bench) && (!narrows || bench.modes.only))
    .map(({ name, fn, options }) => taskMember({ name, fn, opts: {} }, { options, warmsUp: true }))
    .map((member) => (hasHooks(path, 'Each') ? withEachHooks(member, path) : member));
  const name = path.flatMap((outer) => outer.name || []).join(' > ');
  const open = hasHooks(path, 'All') ? () => enter(path, 'All', { name: suite.name }) : undefined;
  const inner = suite.suites.filter((other) => !narrows || other.modes.only || holdsOnly(other));
  return [{ name, members, open }, ...inner.flatMap((other) => groupsOf([...path, other]))];
}

async function collect(): Promise<Group[]> {
  const root = current;
  await declareAll(root);
  current = createSuite('', {});
  return groupsOf([root]);
}
