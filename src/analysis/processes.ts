import type { Cpu, Memory, Point, Wall, Warning } from '../result/result.js';
import { formatPercent } from '../result/units.js';
import { marginOf, wallOf } from '../stats/estimate.js';
import { summarize } from '../stats/summarize.js';
import { combineProcesses } from '../wasm/analysis.js';

/** The most samples that a joined point keeps. */
const MOST_SAMPLES = 1000;

function middleOf(values: (number | null | undefined)[], statistic: 'mean' | 'median'): number | null {
  const known = values.filter((value) => typeof value === 'number');
  return known.length > 0 ? summarize(known)[statistic] : null;
}

function joinWalls(walls: (Wall | null)[]): Wall | null {
  // Where a process was too quick for its clock, the others are only the slow ones.
  if (!walls.every((wall) => wall !== null)) return null;
  const processes = walls.map((wall) => wall.estimate);
  const [costNs, margin] = combineProcesses(
    processes,
    walls.map((wall) => marginOf(wall) || 0),
  );
  const samples = walls.flatMap((wall) => wall.samples);
  const stride = Math.ceil(samples.length / MOST_SAMPLES);
  return {
    ...wallOf(
      samples.filter((_, i) => i % stride === 0),
      { costNs, margin },
    ),
    processes,
  };
}

function joinFigures<Figures extends Cpu | Memory>(
  all: (Figures | null)[],
  statistic: 'mean' | 'median',
): Figures | null {
  const known = all.filter((figures) => figures !== null) as unknown as Record<string, number | null>[];
  if (known.length === 0) return null;
  const entries = Object.keys(known[0]).map((name) => [
    name,
    middleOf(
      known.map((figures) => figures[name]),
      statistic,
    ),
  ]);
  return Object.fromEntries(entries);
}

/**
 * Joins the measurements that several processes made of one point; its interval then covers the spread between them.
 * A failure in any is the point's. `precision` is what was asked for; without it, every run's output is kept.
 */
export function joinProcesses(measured: Point[], precision?: number): Point {
  const [first] = measured;
  const failed = measured.find((point) => point.status !== 'ok');
  if (failed || measured.length === 1) return failed ?? first;
  const wall = joinWalls(measured.map((point) => point.wall));
  const warnings = new Map<string, Warning>(
    measured.flatMap((point) => point.warnings.map((warning) => [warning.code, warning])),
  );
  warnings.delete('imprecise');
  if (wall && precision && marginOf(wall) > precision) {
    const message = `Across processes the interval is ±${formatPercent(marginOf(wall))}, short of the precision asked for: raise --processes.`;
    warnings.set('imprecise', { code: 'imprecise', message });
  }
  return {
    ...first,
    calls: measured.reduce((calls, point) => calls + point.calls, 0),
    wall,
    cpu: joinFigures(
      measured.map((point) => point.cpu),
      'mean',
    ),
    memory: joinFigures(
      measured.map((point) => point.memory),
      'median',
    ),
    outputs: precision ? first.outputs : measured.flatMap((point) => point.outputs),
    warnings: [...warnings.values()],
  };
}
