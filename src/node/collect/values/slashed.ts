import { type Cell, textCell } from './cell.js';
import { unitAfter } from './quantity.js';
import type { Value } from './value.js';

const NUMBERS = /^(\d+(?:\.\d+)?(?:\/\d+(?:\.\d+)?)+)([\p{L}%]*)$/u;
const NAMES = /^(?:(.* )\()?(\p{L}[\p{L}\d]*(?:\/\p{L}[\p{L}\d]*)+)\)?$/u;

/** The figures of `min/avg/max = 1/2/3 ms` or `events (avg/stddev): 180/0.5`, or null unless names and numbers pair up. */
export function slashedFigures(
  key: string,
  { value, quoted, end }: Value,
  line: string,
): [key: string, cell: Cell][] | null {
  if (quoted || !value.includes('/')) return null;
  const [, numbers, attached] = NUMBERS.exec(value) ?? [];
  const [, prefix = '', names] = (numbers && NAMES.exec(key)) || [];
  const [keys, texts] = [names?.split('/'), numbers?.split('/')];
  if (!keys || keys.length !== texts.length) return null;
  const unit = unitAfter(line, end, attached);
  return keys.map((name, i) => [prefix + name, { ...textCell(texts[i]), unit }]);
}
