import { abridge } from '../../../report/text/phrases.js';
import { printable } from '../../../report/text/printable.js';
import { groupBy } from '../../../result/group.js';
import type { PlacedNote } from './adaptation.js';

const MOST_PLACES = 3;

/** One line for each thing that is not honoured, with the places that ask for it. */
export function describeNotes(notes: PlacedNote[]): string {
  return groupBy(notes, ({ message }) => message)
    .map((alike) => {
      const places = abridge([...new Set(alike.map(({ place }) => place))], MOST_PLACES);
      return `Note: ${printable(`${places}: ${alike[0].message}`)}\n`;
    })
    .join('');
}
