// Which commits to compare for one point, and what the answers come to. Nothing here measures: the same answers always
// lead to the same questions, which is also how an interrupted search is resumed.
import type { Answer, Asking, Effort, Link, Timed } from './questions.js';

/** A `step` is one commit's, a `drift` came in steps below the threshold, and `unresolved` only looks changed. */
export interface Finding extends Link {
  kind: 'step' | 'drift' | 'unresolved';
  answer: Timed;
}

const spanOf = (links: Link[]): Link => ({ before: links[0].before, after: links[links.length - 1].after });

/** How many comparisons find one commit among so many, and confirm it. */
export const halvings = (count: number): number => Math.ceil(Math.log2(Math.max(count, 1))) + 1;

/** The search for one point's changes. */
export class Search {
  /** The steps that are certain so far, for a search that is cut short. */
  readonly steps: Finding[] = [];
  readonly #threshold: number;
  readonly #slowerOnly: boolean;
  readonly #broken = new Set<number>();

  constructor(threshold: number, slowerOnly: boolean) {
    this.#threshold = threshold;
    this.#slowerOnly = slowerOnly;
  }

  /**
   * Every change among `count` commits. Each is screened against the one before, which finds even a step that the next
   * commit undoes. Then each run between two steps gets the whole test, which finds what was too small for the screen.
   */
  *history(count: number): Asking<Finding[]> {
    const runs: Link[][] = [[]];
    const suspects: Finding[] = [];
    const working: Link[] = [];
    for (let before = 0, after = 1; after < count; after++) {
      const link = { before, after };
      const answer = yield* this.#ask(link, 'screen', count - after + runs.length);
      if (answer.kind !== 'broken' || answer.before) before = after;
      if (answer.kind !== 'broken') working.push(link);
      // A commit that ran a moment ago has failed by chance, so what follows it is left to the whole test.
      else if (!answer.after && working.length > 0) runs[runs.length - 1].push(link);
      if (answer.kind !== 'timed') continue;
      if (this.#hasChanged(answer)) {
        this.steps.push({ kind: 'step', ...link, answer });
        runs.push([]);
      } else {
        suspects.push(...this.#suspected(link, answer));
        runs[runs.length - 1].push(link);
      }
    }
    // A point that no commit touches still has a time.
    if (working.length > 0 && runs.length === 1 && runs[0].length === 0) yield* this.#ask(spanOf(working), 'time', 0);
    const others: Finding[] = [];
    for (const links of runs) others.push(...(yield* this.#explain(links)).filter(({ kind }) => kind !== 'step'));
    const isNews = (suspect: Finding): boolean =>
      ![...this.steps, ...others].some(({ before, after }) => before === suspect.before && after === suspect.after);
    return [...this.steps, ...others, ...suspects.filter(isNews)];
  }

  /** The changes that account for the last of `count` commits differing from the first at which the point runs. */
  *bisect(count: number): Asking<Finding[]> {
    const last = count - 1;
    const whole = yield* this.#ask({ before: 0, after: last }, 'decide', halvings(last));
    if (whole.kind === 'broken' && whole.after) return [];
    const first = whole.kind === 'broken' ? yield* this.#startBefore(last) : 0;
    const links = Array.from({ length: last - first }, (_, i) => ({ before: first + i, after: first + i + 1 }));
    return yield* this.#explain(links);
  }

  /** The first commit at which the point runs, given that the very first is not it. */
  *#startBefore(last: number): Asking<number> {
    let [broken, working] = [0, last];
    for (let tried = 1; tried < working && tried > broken; tried = (broken + working) >> 1) {
      // A lone broken commit must not be taken for the time before the point.
      const near = [tried, tried - 1, (broken + tried) >> 1].filter((commit) => commit > broken);
      const found = yield* this.#firstWorking([...new Set(near)], last);
      if (found === undefined) broken = tried;
      else working = found;
    }
    return working;
  }

  *#firstWorking(commits: number[], last: number): Asking<number | undefined> {
    for (const before of commits) {
      const answer = yield* this.#ask({ before, after: last }, 'screen', halvings(last));
      if (answer.kind !== 'broken' || !answer.before) return before;
    }
    return undefined;
  }

  /** What accounts for any change between the two ends of some links. */
  *#explain(given: Link[]): Asking<Finding[]> {
    const links = this.#bridged(given);
    if (links.length === 0) return [];
    const span = spanOf(links);
    const whole = yield* this.#ask(span, 'decide', 0);
    if (whole.kind !== 'timed') return [];
    if (!this.#hasChanged(whole)) return this.#suspected(span, whole);

    const link = yield* this.#narrow(links, whole.ratio);
    const own = yield* this.#ask(link, 'decide', 0);
    if (own.kind === 'timed' && this.#hasChanged(own)) {
      const step: Finding = { kind: 'step', ...link, answer: own };
      this.steps.push(step);
      if (!this.#isLarge(whole.ratio / own.ratio)) return [step];
      const earlier = yield* this.#explain(links.filter(({ after }) => after <= link.before));
      return [...earlier, step, ...(yield* this.#explain(links.filter(({ before }) => before >= link.after)))];
    }
    return yield* this.#explainHalves(this.#bridged(links), { kind: 'drift', ...span, answer: whole });
  }

  /** Where halving led to no step, there may still be one in the other half. Otherwise it is the `drift`. */
  *#explainHalves(links: Link[], drift: Finding): Asking<Finding[]> {
    if (links.length < 2) return [{ ...drift, kind: 'unresolved' }];
    const half = links.length >> 1;
    const found = [...(yield* this.#explain(links.slice(0, half))), ...(yield* this.#explain(links.slice(half)))];
    const isOneCommits = ({ before, after }: Link): boolean =>
      links.some((link) => link.before === before && link.after === after);
    const isAll = ({ kind, answer }: Finding): boolean =>
      kind === 'drift' && !this.#isLarge(drift.answer.ratio / answer.ratio);
    return found.some((one) => one.kind === 'step' || isOneCommits(one)) ? found : [found.find(isAll) ?? drift];
  }

  /** Halves links, whose ends differ by `wholeRatio`, down to the one that most likely has a part in that. */
  *#narrow(all: Link[], wholeRatio: number): Asking<Link> {
    let [links, ratio] = [all, wholeRatio];
    while (links.length > 1) {
      const half = links.length >> 1;
      const answer = yield* this.#ask(spanOf(links.slice(0, half)), 'decide', halvings(half));
      if (answer.kind === 'broken') {
        links = links.toSpliced(half - 1, 2, spanOf(links.slice(half - 1, half + 1)));
        continue;
      }
      const own = answer.kind === 'timed' && answer.verdict !== 'same' ? answer.ratio : 1;
      const share = Math.log(own) / Math.log(ratio);
      const isInFirst = share > (answer.kind === 'timed' && this.#hasChanged(answer) ? 0 : 0.5);
      [links, ratio] = isInFirst ? [links.slice(0, half), own] : [links.slice(half), ratio / own];
    }
    return links[0];
  }

  *#ask({ before, after }: Link, effort: Effort, left: number): Asking<Answer> {
    const answer = yield { before, after, effort, left };
    if (answer.kind === 'broken' && answer.after) this.#broken.add(after);
    return answer;
  }

  /** Joins the links that meet at a commit where the point cannot run. */
  #bridged(links: Link[]): Link[] {
    const bridged: Link[] = [];
    for (const link of links) {
      const last = bridged.at(-1);
      if (last && this.#broken.has(last.after)) bridged[bridged.length - 1] = spanOf([last, link]);
      else bridged.push(link);
    }
    return bridged;
  }

  #hasChanged({ verdict }: Timed): boolean {
    return verdict === 'slower' || (verdict === 'faster' && !this.#slowerOnly);
  }

  #isLarge(ratio: number): boolean {
    return (this.#slowerOnly ? ratio : Math.max(ratio, 1 / ratio)) > 1 + this.#threshold;
  }

  #suspected(link: Link, answer: Timed): Finding[] {
    return answer.verdict === 'unresolved' && this.#isLarge(answer.ratio)
      ? [{ kind: 'unresolved', ...link, answer }]
      : [];
  }
}
