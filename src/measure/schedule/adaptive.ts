// Adaptive mode. Points warm up in turns, and are then visited in shuffled rounds, so that whatever the machine does
// falls on all alike. An epoch is one turn for each process; after it, the points that are precise enough leave.

import { groupBy } from '../../result/group.js';
import { estimateCosts } from '../../stats/estimate.js';
import type { Shuffle } from '../../stats/shuffle.js';
import type { Measurement } from '../point/measurement.js';
import type { VisitPlan } from '../timing/visit.js';
import { AdaptivePoint } from './adaptive-point.js';
import type { CoreWatch } from './core-watch.js';
import type { Begun, Rounds } from './rounds.js';
import { KEEPS_FINISHED_RIVALS, SCALES_BY_PACE } from './rules.js';
import { ScheduledPoint } from './scheduled-point.js';
import { byEpoch } from './turn-log.js';
import { firstVisitKind, hasTimeToProbe, revisedVisitKinds } from './visit-kinds.js';
import { batchNsOf, planVisits, planWarming, ROUNDS_A_TURN } from './visits.js';

/** Up to this many finished rivals stay in the rounds, so that the last one meets the same machine as they do. */
const MOST_FINISHED_RIVALS = 3;

/** A finished point whose calls are slower than this would hold the rounds up. */
const SLOWEST_FINISHED_RIVAL_NS = 10e6;

/** A point that is measured apart gets this many visits running, so that its refill is a small part of its time. */
const VISITS_APART = 4;

/** The points are judged again once their samples have grown by this share. Each look reads all their turns. */
const LOOK_SHARE = 0.08;

/** What a time may rest on where it cannot avoid a shared core, the worst first. */
const LESSER_KINDS = ['included', 'corrected'] as const;

type PlannedVisit = [point: AdaptivePoint, plan: VisitPlan];

/** Times the points of a block in adaptive mode. */
export class AdaptiveRounds implements Rounds {
  readonly #points: Map<ScheduledPoint, AdaptivePoint>;
  readonly #shuffle: Shuffle;
  readonly #sampling = new Set<AdaptivePoint>();
  #epoch = 0;
  #nextLook = 0;
  #visits = 0;

  constructor(begun: Begun[], shuffle: Shuffle, core: CoreWatch) {
    this.#points = new Map(begun.map(([point, beginning]) => [point, new AdaptivePoint(point, beginning, core)]));
    this.#shuffle = shuffle;
  }

  remainingNs(point: ScheduledPoint): number {
    const own = this.#points.get(point);
    return !own || own.isSettled ? 0 : own.leftNs;
  }

  callNs(point: ScheduledPoint): number {
    return this.#points.get(point)?.callNs ?? 0;
  }

  conclude(point: ScheduledPoint): Pick<Measurement, 'timing' | 'calls'> {
    return (this.#points.get(point) as AdaptivePoint).conclude();
  }

  unfinished(points: ScheduledPoint[]): AdaptivePoint[] {
    return points.flatMap((point) => (this.remainingNs(point) > 0 && this.#points.get(point)) || []);
  }

  async step(scheduled: ScheduledPoint[][]): Promise<void> {
    const combinations = scheduled.map((cases) => cases.flatMap((point) => this.#points.get(point) ?? []));
    const unfinished = this.unfinished(scheduled.flat());
    const fresh = unfinished.filter((one) => !this.#sampling.has(one));
    const warming = this.#shuffle(fresh.filter((one) => !one.isSteady));
    if (warming.length > 0) return this.#visit(warming.map((one) => [one, planWarming(one.circumstances)]));

    for (const one of fresh) await this.#startSampling(one);
    const calm = unfinished.filter((one) => !this.#mustWait(one));
    const visited = calm.length > 0 ? [...calm, ...this.#finishedRivalsOf(calm, combinations)] : unfinished;
    await this.#visit(this.#planRounds(visited.filter((one) => one.visitKind !== 'apart')));
    for (const one of this.#shuffle(visited.filter((one) => one.visitKind === 'apart'))) await this.#visitApart(one);
    if (this.#epoch < this.#nextLook && visited.every((one) => one.leftNs > 0)) return;
    this.#nextLook = this.#epoch + Math.min(...visited.map((one) => one.kept.length)) * LOOK_SHARE;
    this.#judge(combinations);
    for (const [one, visitKind] of revisedVisitKinds(visited)) one.changeVisitKind(visitKind, this.#epoch);
  }

  async #startSampling(one: AdaptivePoint): Promise<void> {
    const keepsObjects = (): unknown =>
      hasTimeToProbe(one) && one.point.ask('survivors', { batchNs: batchNsOf(one.circumstances) });
    one.changeVisitKind(one.point.allowance.visitKind ?? firstVisitKind(one, !!(await keepsObjects())), this.#epoch);
    this.#sampling.add(one);
  }

  /** A point that is measured apart waits until the others in its process are finished. */
  #mustWait({ visitKind, point }: AdaptivePoint): boolean {
    return (
      visitKind === 'apart' &&
      [...this.#points.keys()].some((other) => other !== point && other.executor === point.executor)
    );
  }

  #finishedRivalsOf(unfinished: AdaptivePoint[], combinations: AdaptivePoint[][]): AdaptivePoint[] {
    const isFree = (one: AdaptivePoint): boolean =>
      KEEPS_FINISHED_RIVALS &&
      one.isSettled &&
      one.visitKind !== 'apart' &&
      one.leftNs > 0 &&
      one.callNs < SLOWEST_FINISHED_RIVAL_NS;
    return combinations
      .filter((cases) => cases.some((one) => unfinished.includes(one)))
      .flatMap((cases) => cases.filter(isFree).slice(0, MOST_FINISHED_RIVALS));
  }

  /** One turn of shuffled rounds for each process. */
  #planRounds(points: AdaptivePoint[]): PlannedVisit[] {
    return this.#shuffle(groupBy(points, (one) => one.point.executor)).flatMap((inOneProcess) => {
      const wishes = inOneProcess.map((one) => ({
        one,
        ...planVisits(one.visitKind, one.circumstances, inOneProcess.length),
      }));
      const rounds = Array.from({ length: ROUNDS_A_TURN }, (_, round) => wishes.filter(({ count }) => round < count));
      const visits = rounds.flatMap(this.#shuffle);
      return visits.map(({ one, plan }, i): PlannedVisit => {
        // Lengths vary by the golden ratio's multiples, so that they never fall in step with a function's own cycle.
        const stretch = 0.75 + ((this.#visits++ * 0.618034) % 1) / 2;
        // A point that has this process to itself is never away from the caches.
        const stayed = visits[i - 1]?.one === one || (this.#points.size === 1 && !one.point.executor.facts.leastTurnNs);
        const refillNs = stayed ? 0 : plan.refillNs;
        return [one, { ...plan, refillNs: refillNs * stretch, spanNs: plan.spanNs * stretch }];
      });
    });
  }

  /** The point gets the collector to itself for a good while, so that it pays for its own garbage alone. */
  async #visitApart(one: AdaptivePoint): Promise<void> {
    const { plan } = planVisits('apart', one.circumstances, 1);
    // By the clock first, since the pauses' share may not be known yet; then by count, so as not to end on one.
    if (plan.refillNs && one.kept.length === 0)
      await one.point.ask('visit', { ...plan, refillNs: 0, spanNs: plan.refillNs, warming: true });
    for (let visit = 0; visit < VISITS_APART && one.leftNs > 0; visit++) {
      await this.#visit([[one, { ...plan, refillNs: visit ? 0 : plan.refillNs }]]);
    }
  }

  /** Has some visits made, and records them as one epoch. */
  async #visit(planned: PlannedVisit[]): Promise<void> {
    const spentBefore = new Map(planned.map(([one]) => [one, one.point.spentNs]));
    const made = await ScheduledPoint.send(
      'visit',
      planned.map(([one, plan]) => [one.point, plan]),
    );
    for (const [one, spentNs] of spentBefore) {
      const visits = made.flatMap((visit, i) => (visit && planned[i][0] === one ? [visit] : []));
      if (visits.length > 0) one.add(visits, this.#epoch, one.point.spentNs - spentNs, !!planned[0][1].warming);
    }
    if (planned.length > 0) this.#epoch++;
  }

  /** Estimates the points, those that ran side by side together. Later epochs refine even those that have left. */
  #judge(combinations: AdaptivePoint[][]): void {
    const sampling = [...this.#sampling].filter((one) => !one.point.failure);
    for (const one of sampling) one.reviewWarmUp();
    const groups = groupBy(sampling, (one) => (one.visitKind === 'apart' || !SCALES_BY_PACE ? one : null));
    for (const group of groups) {
      // An epoch that was warm-up for half of them is dropped for all, so that rivals' samples meet the same machine.
      const firstEpoch = group.map((one) => one.firstEpoch).sort((a, b) => a - b)[group.length >> 1];
      for (const one of group) one.select(firstEpoch);
    }
    for (const rivals of combinations) {
      const worst = LESSER_KINDS.find((handling) => rivals.some((one) => one.handling === handling));
      if (worst) for (const one of rivals) one.settleFor(worst);
    }
    for (const group of groups) {
      const start = Math.min(...group.map((one) => one.kept[0]?.epoch ?? this.#epoch));
      estimateCosts(group.map((one) => byEpoch(one.chosenTurns, start))).forEach((estimate, i) => {
        const rivals = combinations.find((cases) => cases.includes(group[i]))?.filter((one) => one !== group[i]);
        if (rivals)
          group[i].judge(estimate, this.#points.size, rivals.length > 0 && rivals.every((one) => !one.leftNs));
      });
    }
  }
}
