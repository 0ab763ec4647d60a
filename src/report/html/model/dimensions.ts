import { describeValue } from '../../../result/params.js';
import type { ParamValue } from '../../../result/result.js';
import { namesIn, own } from '../../text/field-names.js';
import { ABSENT } from '../../text/figures.js';
import { caseName, type Row } from './rows.js';

/** A row's place along a dimension; undefined where its point lacks the parameter. */
export type Level = ParamValue | undefined;

/** Something that tells points apart: the case, the runtime or a parameter. */
export interface Dimension {
  name: string;
  kind: 'case' | 'runtime' | 'number' | 'category';
  /** Ascending for numbers, else in declared order. */
  levels: Level[];
  of(row: Row): Level;
  /** A level as people read it, without the dimension's name. */
  describe(level: Level): string;
}

function dimension(rows: Row[], name: string, of: Dimension['of'], kind?: 'case' | 'runtime'): Dimension {
  const levels = [...new Set(rows.map(of))];
  if (kind) return { name, kind, levels, of, describe: String };
  const describe = (level: Level) => (level === undefined ? ABSENT : describeValue(level));
  if (!levels.every((level) => typeof level === 'number')) return { name, kind: 'category', levels, of, describe };
  return { name, kind: 'number', levels: levels.sort((a, b) => a - b), of, describe };
}

/** The case, each parameter and the runtime, whether or not they vary among the rows of this benchmark. */
export function dimensionsOf(rows: Row[]): Dimension[] {
  const points = rows.map(({ point }) => point);
  return [
    dimension(rows, 'case', ({ point }) => caseName(point), 'case'),
    ...namesIn(points, 'params').map((name) => dimension(rows, name, ({ point }) => own(point.params, name))),
    dimension(rows, 'runtime', ({ runtime }) => runtime, 'runtime'),
  ];
}

/** A level with as much of the dimension's name as it needs: `n=10`, but `bun`. */
export function describeLevel({ name, kind, describe }: Dimension, level: Level): string {
  return kind === 'case' || kind === 'runtime' ? describe(level) : `${name}=${describe(level)}`;
}
