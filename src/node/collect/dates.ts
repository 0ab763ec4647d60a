import { matchEnd } from './characters.js';

const ENGLISH =
  'Jan(?:uary)?|Feb(?:ruary)?|Mar(?:ch)?|Apr(?:il)?|May|June?|July?|Aug(?:ust)?|Sep(?:t|tember)?|Oct(?:ober)?|Nov(?:ember)?|Dec(?:ember)?';

/** How the months of German, French, Spanish, Italian, Portuguese and Dutch begin. A day and a year must frame them. */
const FOREIGN =
  '(?:j[aä]n|ene|gen|f[eé][bv]|m[aä]a?r|mrt|a[bpv]r|ma[iyg]|mei|ju[inl]|giu|lug|a[ugo][gosû]|se[pt]|o[cktu]t|nov|d[eéi][cz])[a-zéû]{0,7}';

const MONTH = String.raw`(?:${ENGLISH})\b\.?`;
const WEEKDAY = String.raw`(?:Mon|Tues?|Wed(?:nes)?|Thu(?:rs?)?|Fri|Sat(?:ur)?|Sun)(?:day)?\b`;
const DAY = String.raw`[0-3]?\d(?:st|nd|rd|th)?\b`;
const YEAR = String.raw`,? \d{4}\b`;
const ZONE = String.raw`(?: (?:UTC|GMT|[A-Z]{1,3}[SDE]T)\b)?(?: ?[-+]\d\d:?\d\d\b)?`;
const TIME = String.raw`(?:,| at)? \d\d?:\d\d(?::\d\d(?:\.\d{1,9})?)?(?: ?[AaPp][Mm]\b)?${ZONE}`;

const dateWith = (dayAndMonth: string, rest: string, flags: string) =>
  new RegExp(`(?:${WEEKDAY},? {1,2})?(?:${dayAndMonth})${rest}`, flags);

const DAY_AND_MONTH = String.raw`${DAY}\.? (?:of )?${MONTH}|${MONTH} {1,2}${DAY}`;

/** Without a year, only a capital tells the month from the verb in `5 may fail`. */
const DATES = [
  dateWith(DAY_AND_MONTH, `(?:${YEAR}(?:${TIME})?|${TIME}(?:${YEAR}${ZONE})?)?`, 'y'),
  dateWith(String.raw`${DAY_AND_MONTH}|${DAY}\.? (?:de )?${FOREIGN}\.?(?: de)?|${MONTH}`, `${YEAR}(?:${TIME})?`, 'iy'),
];

/** All of them begin like this, which is far quicker to rule out. */
const MAY_BE_DATE = /\d\d?(?:\.|st|nd|rd|th)? [A-Za-z]|[A-Za-z]{3,9}[.,]? /y;

const NAME = new RegExp(`^(?:${ENGLISH}|${WEEKDAY})$`);

/** Where a date with a month's name ends, such as `5 Apr 2031` or `Sat Apr  5 06:07:08 2031`, or -1 if none starts here. */
export function dateEnd(line: string, start: number): number {
  if (matchEnd(MAY_BE_DATE, line, start) < 0) return -1;
  return Math.max(...DATES.map((date) => matchEnd(date, line, start)));
}

/** Whether a word is the English name of a month or a weekday. */
export function isCalendarWord(word: string): boolean {
  return NAME.test(word);
}
