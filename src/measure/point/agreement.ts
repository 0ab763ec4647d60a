import { isContestant } from '../../result/contestant.js';
import { firstDifference, shapeDifference } from '../../result/difference.js';
import { sameOutput } from '../../result/output.js';
import { describeParams } from '../../result/params.js';
import type { Json, Point } from '../../result/result.js';
import { type Sketch, sketchOf } from '../../result/sketch.js';
import type { Measurement } from './measurement.js';

/** Sketches wait here until their rivals are all known. Past this many characters, differences go unexplained. */
const MOST_KEPT_CHARACTERS = 64e6;

/** A message that explains more rivals than this is not read to its end. */
const MOST_EXPLAINED = 3;

/** A point, what is compared of its output, and the start of that where it is still at hand. */
type Answer = { point: Point; output: Json; sketch?: Sketch };

/** Whether a point's output changed within one of its processes, or from one to the next. */
export function outputVariesAmong(processes: Measurement[]): boolean {
  const compared = processes.flatMap(({ findings }) => (findings?.sketch ? [findings] : []));
  const outputs = compared.map(({ outputs: [first], normalized = first }) => normalized);
  return compared.some((found) => found.outputVaries) || outputs.some((output) => !sameOutput(outputs[0], output));
}

/** Compares the outputs of rivals, through one sweep. */
export class Agreement {
  readonly #sketches = new Map<number | undefined, string>();
  /** The cases whose shape has been reported, each with its benchmark. */
  readonly #told = new Set<string>();
  #keptCharacters = 0;

  /** Keeps what it takes to say where these rivals differ, if they do. */
  keep(rivals: Measurement[]): void {
    const sketches = rivals.flatMap(({ task, findings }) =>
      findings?.sketch ? [[task.index, findings.sketch] as const] : [],
    );
    if (this.#keptCharacters > MOST_KEPT_CHARACTERS || sketches.every(([, sketch]) => sketch === sketches[0][1]))
      return;
    for (const [index, sketch] of sketches) {
      this.#sketches.set(index, sketch);
      this.#keptCharacters += sketch.length;
    }
  }

  /** Warns on the cases of one combination if their first outputs differ. Replaces any earlier such warning. */
  flag(cases: readonly Point[]): void {
    const answers = cases.flatMap((point) => this.#answerOf(point));
    const [values, shapes] = this.#differences(answers);
    if (values.length + shapes.length === 0) return;
    const say = (lead: string, all: string[], remedy: string): string[] => {
      const more = all.length > MOST_EXPLAINED ? `; and ${all.length - MOST_EXPLAINED} more` : '';
      return all.length > 0
        ? [`${lead}${all.slice(0, MOST_EXPLAINED).join('; ')}${more}. ${remedy}, or set agree: false.`]
        : [];
    };
    const message = [
      ...say('The output of ', values, 'Fix the case that is wrong, let an agree function normalise them'),
      ...say(
        'Outputs of different shapes are not compared, here or at other parameters: ',
        shapes,
        'Give them one shape in an agree function',
      ),
    ].join(' ');
    for (const { point } of answers) {
      const others = point.warnings.filter(({ code }) => code !== 'outputs-differ');
      point.warnings = [...others, { code: 'outputs-differ', message }];
    }
  }

  /** Nothing for a point that has no output to compare. Lets go of its sketch. */
  #answerOf(point: Point): Answer[] {
    const kept = this.#sketches.get(point.index);
    this.#sketches.delete(point.index);
    this.#keptCharacters -= kept?.length ?? 0;
    const { outputs, normalized = outputs[0] } = point;
    if (!isContestant(point) || point.outputVaries || normalized === undefined) return [];
    // A digest that stands for an output says nothing of where it differs.
    const sketch = kept ? JSON.parse(kept) : Object(normalized).$type ? undefined : sketchOf(normalized);
    return [{ point, output: normalized, sketch }];
  }

  /** Sets each answer against the first that has its shape. */
  #differences(answers: Answer[]): [values: string[], shapes: string[]] {
    const [values, shapes]: string[][] = [[], []];
    const between = <Found>(find: (a: Sketch, b: Sketch) => Found, { sketch: a }: Answer, { sketch: b }: Answer) =>
      a === undefined || b === undefined ? null : find(a, b);
    for (const [i, answer] of answers.entries()) {
      const { benchmark, case: name, params } = answer.point;
      const like = answers.find((other, j) => j === i || !between(shapeDifference, other, answer)) as Answer;
      if (like !== answer && !sameOutput(like.output, answer.output)) {
        const where = values.length > 0 ? '' : describeParams(params);
        const found = between(firstDifference, like, answer);
        values.push(
          `${like.point.case} differs from that of ${name}${where && ` at ${where}`}${found ? ` (${found})` : ''}`,
        );
      }
      const key = JSON.stringify([benchmark, name]);
      if (i === 0 || like !== answer || this.#told.has(key)) continue;
      this.#told.add(key);
      const [first, own] = between(shapeDifference, answers[0], answer) as string[];
      shapes.push(`${answers[0].point.case} returns ${first} and ${name} ${own}`);
    }
    return [values, shapes];
  }
}
