import { groupBy } from '../../../result/group.js';
import type { Params, ParamValue } from '../../../result/result.js';
import type { Group, Member } from './group.js';
import { createNamer } from './names.js';

/** Lets the points that are open together share what a group's `open` makes. Each call returns its own release. */
function counted(open: NonNullable<Group['open']>): () => Promise<() => unknown> {
  let users = 0;
  let close: () => unknown;
  return async () => {
    if (users === 0) close = await open();
    users++;
    return () => (--users === 0 ? close() : undefined);
  };
}

function hooksOf({ setup, teardown }: Member, enter?: () => Promise<() => unknown>): object {
  if (!enter) return { setup, teardown };
  let leave: () => unknown;
  return {
    async setup(params: Params) {
      leave = await enter();
      try {
        // A setup that returns nothing would be taken to work by side effect, and its point be measured alone.
        return (await setup?.(params)) ?? params;
      } catch (error) {
        await leave();
        throw error;
      }
    },
    async teardown(input: unknown) {
      try {
        await teardown?.(input);
      } finally {
        await leave();
      }
    },
  };
}

function definitionOf(members: Member[], { rank, open }: Group): object {
  const axes = Object.keys(members[0].axes ?? {}).map((axis): [string, ParamValue[]] => [
    axis,
    [...new Set(members.flatMap((member) => member.axes?.[axis] ?? []))],
  ]);
  const nameCase = createNamer();
  const names = members.map((member) => nameCase(member.name.trim() || 'anonymous'));
  const enter = open && counted(open);
  const cases = members.map((member, i) => {
    // A value that no member has is from the command line, and is for all.
    const where = (params: Params): boolean =>
      axes.every(([axis, all]) => member.axes?.[axis].includes(params[axis]) || !all.includes(params[axis]));
    return [names[i], { fn: member.fn, where, ...hooksOf(member, enter) }];
  });
  const baseline = names[members.findIndex((member) => member.baseline)];
  return {
    params: Object.fromEntries(axes),
    cases: Object.fromEntries(cases),
    baseline,
    rank: baseline === undefined ? rank : undefined,
    interleave: !members.some(({ setup, teardown, takesTurns }) => (setup || teardown) && !takesTurns),
    agree: false,
    outputs: false,
    ...members[0].counts,
  };
}

/** A definition that has no name yet, and the part of a group that it is made of. */
export interface Declared {
  definition: object;
  group: Group;
}

/** A group as definitions: one, unless its members differ in their parameters' names or in their fixed counts. */
export function definitionsOf(group: Group): Declared[] {
  const kinds = groupBy(group.members, ({ axes, counts }) => JSON.stringify([Object.keys(axes ?? {}).sort(), counts]));
  return kinds.map((members) => ({ definition: definitionOf(members, group), group: { ...group, members } }));
}
