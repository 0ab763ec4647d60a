import type { ParamValue } from '../../../result/result.js';
import { isPlainNumber } from './numbers.js';

/** One value of the table. */
export interface Cell {
  /** As the file wrote it. */
  text: string;
  /** Whether it is a number, a boolean or null rather than text: `5` is, `"5"` is not. */
  literal: boolean;
  /** The unit that followed a number, and is no part of `text`. */
  unit?: string;
  /** True for what is never converted to another unit: a parameter, a module's value, or text in quotes. */
  verbatim?: boolean;
}

/** Cells by key, in order of first appearance. A map, since a key may be `10` or `__proto__`. */
export type Row = Map<string, Cell>;

/** All that is asked of a row once it is found: that its cells can be gone through, more than once. */
export type Cells = Iterable<[key: string, cell: Cell]>;

/** Holds a key's place in the order of columns, where a row has no value for it. */
export const NO_VALUE: Cell = { text: '', literal: false };

/** The cell for text found in a file. */
export function textCell(text: string, quoted = false): Cell {
  return { text, literal: !quoted && isPlainNumber(text) };
}

/** The cell for a value whose type is known. */
export function typedCell(value: ParamValue | bigint): Cell {
  const cell =
    typeof value === 'number' ? textCell(String(value)) : { text: String(value), literal: typeof value !== 'string' };
  return { ...cell, verbatim: true };
}

/** Whether two cells say the same: `1.0` agrees with `1`. */
export function cellsAgree(a: Cell, b: Cell): boolean {
  if (a.text === b.text) return true;
  if (!isPlainNumber(a.text) || !isPlainNumber(b.text)) return false;
  const value = Number(a.text);
  // Two long integers, such as 64-bit seeds, can differ and still round to the same double.
  return value === Number(b.text) && Math.abs(value) <= Number.MAX_SAFE_INTEGER;
}
