import type { Result } from '../../result/result.js';
import { printable } from './printable.js';
import { describePlace, functionName, type ProfileLine, summarizeProfiles } from './profile-text.js';
import { type Paint, paragraph } from './terminal.js';
import { clip, widthOf } from './width.js';

const INDENT = '    ';
const GAP = '  ';

/** A result's profiles for a terminal: under each point's name, its dearest functions in columns. */
export function profileLines(result: Result, paint: Paint, width: number): string[] {
  const { summaries, rest } = summarizeProfiles(result);
  const all = summaries.flatMap(({ lines }) => lines);
  const widest = (textOf: (line: ProfileLine) => string) =>
    all.reduce((most, line) => Math.max(most, widthOf(textOf(line))), 0);
  const [shareWidth, amountWidth] = [widest(({ share }) => share), widest(({ amount }) => amount)];
  const room = width - INDENT.length - shareWidth - amountWidth - 2 * GAP.length;
  const nameWidth = Math.min(
    widest(({ place }) => functionName(place)),
    Math.floor(room / 2),
  );
  const draw = ({ share, amount, place }: ProfileLine): string => {
    const figures = `${INDENT}${share.padStart(shareWidth)}${GAP}${amount.padStart(amountWidth)}${GAP}`;
    if (place.file === null) return figures + clip(functionName(place), room);
    const name = clip(functionName(place), nameWidth);
    const where = clip(printable(describePlace(place)), room - nameWidth - GAP.length);
    return `${figures}${name}${' '.repeat(nameWidth - widthOf(name))}${GAP}${paint(where, 'faint')}`;
  };
  return [
    ...summaries.flatMap(({ title, lines }) => [
      ...paragraph(title, '  ', width).map((line) => paint(line, 'group')),
      ...lines.map(draw),
    ]),
    ...rest.flatMap((sentence) => paragraph(sentence, '  ', width)),
  ];
}
