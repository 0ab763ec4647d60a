/** The numbers in a command's output, and their means over its runs. */
import { unitOf } from '../../result/metric-units.js';
import type { Environment, Json, Point, Warning } from '../../result/result.js';
import { commonUnit, listUnits, rescale } from '../../result/unit-scales.js';
import { entryNamer, fillRow } from './entries/name-entries.js';
import { readEntries } from './entries/read-entries.js';
import { statedUnits } from './entries/stated-units.js';
import { cleanText } from './logs/clean-line.js';
import { isDoubtfulUnit, namesDuration, quantityOf } from './values/quantity.js';

/** What one run printed. */
export type Metrics = {
  metrics: Record<string, number>;
  /** Absent in journals from before units were kept. */
  units?: Record<string, string>;
  /** A line that looks like figures and gave none. */
  passedOver?: string;
  /** Whether there was too much output, or too many keys, for every metric to be found. */
  partlyRead: boolean;
};

/** More keys than this are data, not metrics. */
export const MOST_METRICS = 200;

/** Bounds the work on a command that prints data, with room for the keys whose values are text. */
const MOST_KEYS = 50 * MOST_METRICS;

/** Finds the numbers in a text as `collect` does. */
export function readMetrics(text: string): Metrics {
  const { entries, passedOver, isPartial } = readEntries(cleanText(text), { mostKeys: MOST_KEYS });
  const row = fillRow(new Map(), entries, entryNamer([entries]));
  const statedUnit = statedUnits(row);
  const found = [...row].flatMap(([name, cell]) => {
    const quantity = quantityOf(cell, namesDuration(name));
    // JSON's `"4k"` is a setting and no figure.
    if (!quantity || (!cell.literal && isDoubtfulUnit(quantity.unit))) return [];
    return { name, value: quantity.value, unit: quantity.unit || statedUnit(name) };
  });
  const kept = found.slice(0, MOST_METRICS);
  return {
    metrics: Object.fromEntries(kept.map(({ name, value }) => [name, value])),
    units: Object.fromEntries(kept.flatMap(({ name, unit }) => (unit ? [[name, unit]] : []))),
    // A command's output is seldom meant as metrics, so only a sure figure is worth a warning.
    ...(passedOver?.hasUnit && { passedOver: passedOver.line }),
    partlyRead: isPartial || kept.length < found.length,
  };
}

type Mean = { mean: number; count: number };

/** The mean of each metric over the runs of one point. */
export class MetricMeans {
  /** By name and then by unit, which is null where a journal did not keep it. */
  readonly #means = new Map<string, Map<string | null, Mean>>();

  add(run: Pick<Metrics, 'metrics' | 'units'> & { output: Json }): void {
    // A journal without units still has the text of a short output.
    const { metrics, units } = !run.units && typeof run.output === 'string' ? recovered(run.output, run) : run;
    for (const [name, value] of Object.entries(metrics)) {
      const byUnit = this.#means.get(name) ?? new Map<string | null, Mean>();
      const unit = units ? unitOf({ units }, name) : null;
      const { mean, count } = byUnit.get(unit) ?? { mean: 0, count: 0 };
      this.#means.set(name, byUnit.set(unit, { mean: mean + (value - mean) / (count + 1), count: count + 1 }));
    }
  }

  /** The fields of the point. A metric whose units do not convert is left out, with a warning. */
  summary(): Pick<Point, 'metrics' | 'units' | 'warnings'> {
    const means: { name: string; mean: number; unit: string | null }[] = [];
    const warnings: Warning[] = [];
    for (const [name, byUnit] of this.#means) {
      const joined = joinUnits(byUnit);
      if (joined) means.push({ name, ...joined });
      else {
        const units = listUnits([...byUnit.keys()].filter((unit) => unit !== null));
        const message = `The runs gave "${name}" in ${units}, which do not convert, so it has no mean: have the command print one unit.`;
        warnings.push({ code: 'mixed-units', message });
      }
    }
    const units = Object.fromEntries(means.flatMap(({ name, unit }) => (unit ? [[name, unit]] : [])));
    return {
      metrics: Object.fromEntries(means.map(({ name, mean }) => [name, mean])),
      ...(means.some(({ unit }) => unit !== null) && { units }),
      warnings,
    };
  }
}

/** A command's point from a journal without units, with its metrics read again where it kept what every run printed. */
export function withRecoveredUnits(point: Point, environments: readonly Environment[]): Point {
  const { environment, units, metrics, outputs, calls } = point;
  if (environments[environment].runtime !== 'shell' || units || Object.keys(metrics).length === 0) return point;
  if (outputs.length !== calls || outputs.some((output) => typeof output !== 'string')) return point;
  const means = new MetricMeans();
  for (const output of outputs) means.add({ output, metrics: {} });
  const summary = means.summary();
  return { ...point, ...summary, warnings: [...point.warnings, ...summary.warnings] };
}

function recovered(output: string, run: Pick<Metrics, 'metrics'>): Pick<Metrics, 'metrics' | 'units'> {
  const read = readMetrics(output);
  return Object.keys(read.metrics).length > 0 ? read : run;
}

function joinUnits(byUnit: Map<string | null, Mean>): { mean: number; unit: string | null } | null {
  const all = [...byUnit];
  // Runs whose unit is lost count only where no other run has a unit that they might have had too.
  const known = all.some(([unit]) => unit) ? all.filter(([unit]) => unit !== null) : all;
  if (known.length === 1) return { mean: known[0][1].mean, unit: known[0][0] };
  // Nothing is nothing in any unit.
  const units = known.flatMap(([unit, { mean }]) => (unit || mean !== 0 ? (unit ?? '') : []));
  const common = commonUnit(units.length > 0 ? units : ['']);
  if (!common) return null;
  const runs = known.reduce((sum, [, { count }]) => sum + count, 0);
  const total = known.reduce(
    (sum, [unit, { mean, count }]) => sum + count * rescale(mean, common.factors.get(unit ?? '') ?? 1),
    0,
  );
  return { mean: total / runs, unit: common.unit };
}
