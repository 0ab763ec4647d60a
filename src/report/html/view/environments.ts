import { groupBy } from '../../../result/group.js';
import type { Environment } from '../../../result/result.js';
import { formatTime } from '../../../result/units.js';
import { abridge } from '../../text/phrases.js';
import { describeMachine, describeRuntime } from '../../text/series.js';
import { h } from './element.js';
import { factList } from './sentences.js';

/** A cluster has many nodes and seeds; the JSON lists them all. */
const MOST_VALUES = 6;

function setup(same: Environment[]): HTMLElement {
  const list = (read: (environment: Environment) => string | number | null | undefined) =>
    abridge([...new Set(same.flatMap((environment) => read(environment) ?? []).map(String))], MOST_VALUES);
  return factList([
    ['Runtime', describeRuntime(same[0])],
    ['NODE_ENV', list(({ nodeEnv }) => nodeEnv)],
    ['Processor', list(({ cpu }) => cpu)],
    ['Cores', list(({ cores }) => cores)],
    ['System', list(({ os }) => os)],
    ['Nodes', list(({ node }) => node)],
    ['Clock step', list(({ clockResolutionNs: ns }) => (ns === null ? null : formatTime(ns)))],
    ['Seed', list(({ seed }) => seed)],
  ]);
}

/** Where the points were measured. Shards that ran on like machines share an entry. */
export function environmentSection(environments: Environment[]): HTMLElement | null {
  if (environments.length === 0) return null;
  const setups = groupBy(environments, (each) => JSON.stringify([describeRuntime(each), describeMachine(each)]));
  return h('section', { class: 'card environments' }, h('h2', {}, 'Environment'), setups.map(setup));
}
