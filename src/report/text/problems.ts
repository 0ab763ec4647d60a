/** Failures and warnings, folded so that hundreds of like ones take a few lines. */
import { groupBy } from '../../result/group.js';
import { describeParams } from '../../result/params.js';
import type { Point, Result } from '../../result/result.js';
import { abridge, plural, visibleName } from './phrases.js';
import { printable } from './printable.js';
import { runtimeHint } from './runtime-hint.js';
import { seriesNames } from './series.js';
import { clip } from './width.js';

/** One kind of failure or warning. */
export interface Problem {
  title: string;
  details: string[];
}

/** What went wrong in a result. */
export interface Problems {
  failures: Problem[];
  warnings: Problem[];
  /** The numbers of a point's warnings, to print in its row: `[1,3]`. */
  marksOf(point: Point): string;
}

/** Failures each need their own fix, so more of their messages are shown than of warnings, which share a remedy. */
const MAX_FAILURE_MESSAGES = 8;
const MAX_WARNING_MESSAGES = 2;
const MAX_NAMED_POINTS = 2;
/** About five lines; an error that quotes a whole input is in the JSON in full. */
const MAX_MESSAGE_WIDTH = 480;
/** The cap keeps a row narrow whatever a file holds. */
const MAX_MARKS = 4;

type Incident = { point: Point; kind: string; message: string };

/** Names a point by as much as tells it from the others: `set (n=10)`, or `dedupe/set (n=10) in bun`. */
function pointDescriber(result: Result): (point: Point) => string {
  const series = seriesNames(result);
  const manyBenchmarks = result.points.some(({ benchmark }) => benchmark !== result.points[0].benchmark);
  const manySeries = new Set(series).size > 1;
  return (point) => {
    const params = describeParams(point.params);
    const name = `${manyBenchmarks ? `${point.benchmark}/` : ''}${visibleName(point.case)}`;
    return `${name}${params && ` (${params})`}${manySeries ? ` in ${series[point.environment]}` : ''}`;
  };
}

/** Someone's message on one line of bounded length. */
export function shortMessage(message: string): string {
  const lines = message.split(/[\r\n]+/).map((line) => line.trim());
  return clip(printable(lines.join(' ').trim()), MAX_MESSAGE_WIDTH);
}

/** A warning without the parameters that it names, so that one difference at every size folds into one line. */
function unplaced(message: string, { params }: Point): string {
  return message.replace(` at ${describeParams(params)} (`, ' (');
}

function fold(incidents: Incident[], maxMessages: number, describe: (point: Point) => string): Problem {
  const messages = groupBy(incidents, ({ message }) => message);
  const details = messages.slice(0, maxMessages).map((same) => {
    const names = same.map(({ point }) => describe(point));
    return `${shortMessage(abridge(names, MAX_NAMED_POINTS))}: ${shortMessage(same[0].message)}`;
  });
  const rest = messages.slice(maxMessages).reduce((sum, same) => sum + same.length, 0);
  if (rest > 0) details.push(`and ${rest} more; the JSON result has every message`);
  details.push(...new Set(messages.flatMap(([{ message }]) => runtimeHint(message) ?? [])));
  return {
    title: `${incidents[0].kind}, ${plural(new Set(incidents.map(({ point }) => point)).size, 'point')}`,
    details,
  };
}

/** Gathers failures by phase and warnings by code. `mostMessages` of each kind replaces the few that suit a terminal. */
export function findProblems(result: Result, mostMessages?: number): Problems {
  const describe = pointDescriber(result);
  const failures = result.points
    .filter(({ status }) => status !== 'ok')
    .map((point) => ({
      point,
      kind: point.error ? `${point.status} in ${point.error.phase}` : point.status,
      message: point.error?.message ?? 'no reason was recorded',
    }));
  const warnings = groupBy(
    result.points.flatMap((point) =>
      point.warnings.map(({ code, message }) => ({ point, kind: code, message: unplaced(message, point) })),
    ),
    ({ kind }) => kind,
  );
  const numbers = new Map(warnings.map(([{ kind }], i) => [kind, i + 1]));
  return {
    failures: groupBy(failures, ({ kind }) => kind).map((same) =>
      fold(same, mostMessages ?? MAX_FAILURE_MESSAGES, describe),
    ),
    warnings: warnings.map((same, i) => {
      const { title, details } = fold(same, mostMessages ?? MAX_WARNING_MESSAGES, describe);
      return { title: `[${i + 1}] ${title}`, details };
    }),
    marksOf(point) {
      const marks = [...new Set(point.warnings.map(({ code }) => numbers.get(code) ?? 0))].sort((a, b) => a - b);
      return marks.length === 0 ? '' : `[${marks.slice(0, MAX_MARKS)}${marks.length > MAX_MARKS ? ',…' : ''}]`;
    },
  };
}
