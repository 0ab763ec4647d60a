import { isContestant } from '../../result/contestant.js';
import { sameOutput } from '../../result/output.js';
import { describeParams } from '../../result/params.js';
import type { Point } from '../../result/result.js';

/** Warns on the cases of one combination if their first outputs differ. Replaces any earlier such warning. */
export function flagDisagreement(cases: readonly Point[]): void {
  const answered = cases.filter((point) => isContestant(point) && point.outputs.length > 0);
  const [first] = answered;
  const others = answered.filter((point) => point !== first && !sameOutput(first.outputs[0], point.outputs[0]));
  if (others.length === 0) return;
  const names =
    others
      .slice(0, 8)
      .map((point) => point.case)
      .join(', ') + (others.length > 8 ? ' and more' : '');
  const where = describeParams(first.params);
  const message = `The output of ${first.case} differs from that of ${names}${where && ` at ${where}`}: fix the case that is wrong, or set agree: false.`;
  for (const point of answered) {
    point.warnings = [
      ...point.warnings.filter(({ code }) => code !== 'outputs-differ'),
      { code: 'outputs-differ', message },
    ];
  }
}
