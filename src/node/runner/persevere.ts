import { emptyPoint } from '../../measure/point.js';
import { timeoutError } from '../../measure/trial.js';
import type { Environment, Point } from '../../result/result.js';
import { locate, refusal } from '../load/locate.js';
import type { Overrides, TaskAddress } from '../workers/protocol.js';
import { type Assignment, supervise } from '../workers/supervise.js';
import type { BenchPoint } from './catalogue.js';

/** How a lane of points is measured. */
export interface Lane extends Pick<Assignment, 'folder' | 'log' | 'signal' | 'baton'> {
  overrides: Overrides;
  /** How many lanes take turns, this one included. */
  sharers: number;
  /** `underway` is the work done on unfinished points, counted in points. */
  onTurn(points: Point[], environment: Environment, underway: number): void;
}

/** A hunt for a culprit covers a little more than one block, since it must be in the block that was open. */
const SUSPECTS = 64;

/** Measures combinations in one worker after another: a worker that dies or hangs costs one point, and the rest go on. */
export async function persevere(combinations: BenchPoint[][], lane: Lane): Promise<void> {
  const unfinished = new Map(combinations.flat().map((point) => [point.index, point]));
  const entries = [...new Set(combinations.flat().map((point) => point.entry))];
  const bundles = [...new Set(entries.map((entry) => entry.bundle))];
  const timeoutMs = Math.max(...entries.map((entry) => entry.listing.settings.timeoutMs));
  const addressOf = ({ entry, combination, caseIndex, index }: BenchPoint): TaskAddress => [
    bundles.indexOf(entry.bundle),
    entry.definition,
    combination,
    caseIndex,
    index,
  ];
  let environment: Environment | undefined;
  const onTurn = (points: Point[], reported: Environment, underway = 0): void => {
    environment = reported;
    const fresh = points.filter((point) => unfinished.delete(point.index as number));
    lane.onTurn(
      fresh.map((point) => (point.error ? { ...point, error: locate(point.error, bundles) } : point)),
      reported,
      underway,
    );
  };

  for (let careful = false; unfinished.size > 0 && !lane.signal.aborted; ) {
    const left = combinations
      .map((cases) => cases.filter((point) => unfinished.has(point.index)).map(addressOf))
      .filter((cases) => cases.length > 0);
    const { overrides, sharers } = lane;
    const ending = await supervise({
      ...lane,
      runtime: entries[0].runtime,
      bundles: bundles.map((bundle) => bundle.path),
      job: { kind: 'measure', overrides, sharers, careful, combinations: careful ? left.slice(0, SUSPECTS) : left },
      timeoutMs,
      onTurn,
    });
    if (lane.signal.aborted || (ending.type === 'done' && !careful)) return;
    if (ending.type === 'refused') throw refusal(bundles, ending.error);
    if (ending.type !== 'hung' && ending.type !== 'died') {
      careful = false;
      continue;
    }
    const { mark } = ending;
    const cause = ending.type === 'hung' ? timeoutError('call', timeoutMs) : ending.error;
    if (!mark || !environment)
      throw refusal(bundles, { ...cause, message: `before its first point: ${cause.message}` });
    // A page's last mark may not be its culprit's: the next page marks everything, and meets the fault again.
    careful = !mark.exact;
    const culprit = mark.exact && unfinished.get(mark.index);
    if (!culprit) {
      lane.log(`A worker was lost (${cause.message}); measuring its unfinished points again.\n`);
      continue;
    }
    if (ending.type === 'died' && ending.stray && left.flat().length > 1) {
      lane.log(`A worker was lost (${cause.message}); measuring the point that was running again, alone.\n`);
      // Alone in a fresh worker, the suspect is either cleared or meets the fault again.
      await persevere([[culprit]], { ...lane, onTurn });
      continue;
    }
    const status = ending.type === 'hung' ? 'timeout' : 'error';
    onTurn([{ ...emptyPoint(culprit), status, error: { ...cause, phase: mark.phase } }], environment);
  }
}
