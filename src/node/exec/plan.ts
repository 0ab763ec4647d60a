import { checkPointCount } from '../../measure/define/plan.js';
import type { Params, ParamValue } from '../../result/result.js';
import { rangeOf } from '../../space/axis-spec.js';
import { createGrid, type Grid } from '../../space/grid.js';
import { type Shard, shardCombinations } from '../../space/shard.js';
import type { PlannedPoint } from '../sweep/sweep.js';
import { UsageError } from '../usage-error.js';
import { type ExecOptions, HOOKS, type Hook } from './options.js';
import { fillPattern, type Pattern, parsePattern, type ValueSet } from './pattern.js';

/** What one point runs. */
export type Commands = { command: string; input?: string } & Partial<Record<Hook, string>>;

/** The grids of some patterns, one after another, and a shard's share of them. */
export interface ExecPlan {
  combinations: number;
  points: PlannedPoint[];
  /** Every set, the named ones first. */
  sets: ValueSet[];
  /** The first point of each pattern, in whichever shard. */
  firstPoints: Pick<PlannedPoint, 'case' | 'params'>[];
  commandsOf(point: Pick<PlannedPoint, 'case' | 'params'>): Commands;
}

interface Case {
  name: string;
  pattern: Pattern;
  /** Its hooks and the path of its input, in which only `{name}` is replaced. */
  extras: [Hook | 'input', Pattern][];
  grid: Grid;
  /** The index of its first point. */
  first: number;
  /** Grids of one shape are dealt alike, so that rival commands meet in one shard. */
  shape: string;
}

/** The case of each pattern: the name that it was given or its text, with a number where that is taken. */
export function caseNames({ patterns, caseNames: given = patterns }: ExecOptions): string[] {
  const names = new Set<string>();
  for (const source of given) {
    let name = source;
    for (let copy = 2; names.has(name); copy++) name = `${source} (${copy})`;
    names.add(name);
  }
  return [...names];
}

/** Reads the patterns and lists a shard's points. Throws a `UsageError` for whatever would make a command wrong. */
export function planCommands(options: ExecOptions, shard: Shard = { index: 1, count: 1 }): ExecPlan {
  const named = namedSets(options);
  const cases = new Map<string, Case>();
  let combinations = 0;
  for (const [i, name] of caseNames(options).entries()) {
    const source = options.patterns[i];
    if (source.trim() === '') throw new UsageError('a command is empty');
    const pattern = parsePattern(source, { named, delimiters: options.delimiters });
    const grid = withinLimits(() => createGrid([...named, ...pattern.sets].map((set) => [set.name, set.values])));
    const shape = JSON.stringify(grid.axes.map(([, axis]) => axis.length));
    cases.set(name, { name, pattern, extras: extrasOf(options, i, named), grid, first: combinations, shape });
    combinations += grid.length;
  }
  const all = [...cases.values()];
  refuseUnused(
    named,
    all.flatMap(({ pattern, extras }) => [pattern, ...extras.map(([, extra]) => extra)]),
  );
  withinLimits(() => checkPointCount(Math.ceil(combinations / shard.count)));

  const points = all.flatMap(({ name, grid, first, shape }) => {
    const offset = (all.find((other) => other.shape === shape) as Case).first;
    return Array.from(shardCombinations(grid, shard, offset), (combination) => ({
      index: first + combination,
      benchmark: options.name,
      case: name,
      params: typed(grid.at(combination)),
    }));
  });
  const commandsOf: ExecPlan['commandsOf'] = (point) => {
    const { pattern, extras } = cases.get(point.case) as Case;
    const commands: Commands = { command: fillPattern(pattern, point.params, options.rawValues) };
    for (const [key, extra] of extras) {
      // No shell reads the path, so its values need no quotes.
      commands[key] = fillPattern(extra, point.params, options.rawValues || key === 'input');
    }
    if (commands.input === '-') commands.input = options.pipedPath ?? '-';
    return commands;
  };
  // A value that cannot be quoted stops the sweep now, and not hours into it.
  for (const point of points) commandsOf(point);
  const sets = [...named, ...all.flatMap(({ pattern }) => pattern.sets)];
  const firstPoints = all.flatMap(({ name, grid }) => (grid.length > 0 ? { case: name, params: grid.at(0) } : []));
  return { combinations, points, sets, firstPoints, commandsOf };
}

function extrasOf(options: ExecOptions, place: number, named: ValueSet[]): Case['extras'] {
  return ([...HOOKS, 'input'] as const).flatMap((key): Case['extras'] => {
    const given = options[key];
    const source = Array.isArray(given) ? given[place] : given;
    // An empty one holds the place of a pattern that needs none.
    return source ? [[key, parsePattern(source, { named, namedOnly: true })]] : [];
  });
}

function namedSets({ axes }: ExecOptions): ValueSet[] {
  return axes.map(([name, spec], i) => {
    if (axes.findIndex(([other]) => other === name) < i) {
      throw new UsageError(`-p ${name} is given twice; give all its values at once, with commas`);
    }
    return { name, values: 'texts' in spec ? spec.texts : rangeOf(spec.range, spec.args), isShellText: false };
  });
}

function refuseUnused(named: ValueSet[], patterns: Pattern[]): void {
  const name = named.find((set) => !patterns.some(({ parts }) => parts.includes(set)))?.name;
  if (name === undefined) return;
  throw new UsageError(`-p ${name} is never used: write {${name}} in a command, with no $ before it`);
}

function withinLimits<Value>(compute: () => Value): Value {
  try {
    return compute();
  } catch (error) {
    throw error instanceof RangeError ? new UsageError(error.message) : error;
  }
}

/** A text becomes a number only where that prints as the same text, so `007` and `1.10` stay as they were typed. */
function typed(params: Params): Params {
  const typedValue = (value: ParamValue): ParamValue =>
    Number.isFinite(Number(value)) && String(Number(value)) === value ? Number(value) : value;
  return Object.fromEntries(Object.entries(params).map(([name, value]) => [name, typedValue(value)]));
}
