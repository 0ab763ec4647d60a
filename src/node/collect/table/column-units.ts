/** Gives each column of a table one unit. A column whose units agree is left exactly as it was written. */
import { type CommonUnit, commonUnit, listUnits, rescale } from '../../../result/unit-scales.js';
import { type Cell, textCell } from '../values/cell.js';
import { isDoubtfulUnit, namesDuration, type Quantity, quantityOf } from '../values/quantity.js';
import type { Table } from './table.js';

/** Says something about a column, and names a row that shows it. */
type WarnOfRow = (row: number, message: string) => void;

type Column = { name: string; set(row: number, text: string): void; warn: WarnOfRow };

/** A cell that measures something. `value` is NaN for a number with separators, which cannot be converted. */
type Measured = Quantity & { row: number; cell: Cell };

/** Converts, in place, the columns whose cells came in different units. */
export function alignColumns({ columns, rows }: Table, warn: WarnOfRow): void {
  for (const [column, name] of columns.entries()) {
    if (!rows.some((row) => mayHaveUnit(row[column]))) continue;
    const all = measuredCells(rows, column, name);
    if (new Set(all.map(spelling)).size < 2) continue;
    const target: Column = {
      name,
      warn,
      set: (row: number, text: string) => rows[row].splice(column, 1, textCell(text)),
    };
    if (convert(all, target)) continue;
    const bare = all.find(({ unit }) => unit === '');
    const withUnit = all.filter(({ unit }) => unit !== '');
    const unit = bare && convert(withUnit, target)?.unit;
    if (bare && unit) {
      warn(bare.row, `"${name}" has no unit here, but is in ${unit} elsewhere; check that it means the same`);
      continue;
    }
    for (const { row, cell } of withUnit) if (cell.unit) target.set(row, `${cell.text} ${cell.unit}`);
    const stranger = all.find((one) => one.unit !== all[0].unit) ?? all[0];
    const units = listUnits(all.map((one) => one.unit));
    warn(stranger.row, `"${name}" comes in ${units}, which cannot be converted to one unit; each value keeps its own`);
  }
}

/** Converts all of these cells to one unit, or none of them, and then gives null. */
function convert(measured: Measured[], { name, set, warn }: Column): CommonUnit | null {
  const common = commonUnit(measured.map(({ unit }) => unit));
  if (!common) return null;
  const factorOf = ({ unit }: Measured) => common.factors.get(unit) ?? 1;
  const changing = measured.filter((one) => factorOf(one) !== 1 || !(one.cell.literal || Number.isNaN(one.value)));
  if (changing.some(({ value }) => Number.isNaN(value))) return null;
  for (const one of changing) set(one.row, String(rescale(one.value, factorOf(one))));
  const rates = [...common.factors].flatMap(([unit, factor]) =>
    factor === 1 ? [] : `1 ${unit} = ${rescale(1, factor)} ${common.unit}`.trimEnd(),
  );
  const target = `${common.unit || 'plain numbers'}${rates.length > 0 ? ` (${rates.join(', ')})` : ''}`;
  if (changing.length > 0) warn(changing[0].row, `"${name}" came in different units, and is now in ${target}`);
  return common;
}

function mayHaveUnit(cell: Cell | undefined): boolean {
  return !!cell && !cell.verbatim && (!!cell.unit || (!cell.literal && /^[-+.]?\d/.test(cell.text)));
}

/** `1m30s` and `2m5s` are spelt alike, and need no conversion between them. */
function spelling({ cell, unit }: Measured): string {
  return cell.literal ? unit : cell.unit || `written as ${cell.text.replace(/[-+\d.\s]+/g, '')}`;
}

function measuredCells(rows: Table['rows'], column: number, name: string): Measured[] {
  const cells = rows.flatMap(({ [column]: cell }, row) => (cell && !cell.verbatim ? { row, cell } : []));
  // Beside `45s`, `1:30` is a duration whatever its column is called.
  const units = new Set(cells.map(({ cell }) => cell.unit || (!cell.literal && quantityOf(cell, false)?.unit)));
  const holdsTimes = namesDuration(name) || [...units].some((unit) => unit && commonUnit([unit, 's']));
  const measured = cells.flatMap(({ row, cell }) => {
    const unread = cell.unit ? { value: Number.NaN, unit: cell.unit } : null;
    const quantity = quantityOf(cell, holdsTimes) ?? unread;
    // Nothing is nothing in any unit.
    return quantity && (quantity.value !== 0 || quantity.unit !== '') ? { ...quantity, row, cell } : [];
  });
  // Text such as `4k` or `7B` in a table or in JSON has lost nothing, and is more often a name than a figure.
  const isName = ({ cell, unit }: Measured) => !cell.literal && !cell.unit && isDoubtfulUnit(unit);
  return measured.some(({ cell }) => cell.unit) || !measured.every((one) => isName(one) || one.unit === '')
    ? measured
    : [];
}
