import { matchEnd } from './characters.js';

const ENGLISH =
  'Jan(?:uary)?|Feb(?:ruary)?|Mar(?:ch)?|Apr(?:il)?|May|June?|July?|Aug(?:ust)?|Sep(?:t|tember)?|Oct(?:ober)?|Nov(?:ember)?|Dec(?:ember)?';
const MONTH = String.raw`(?:${ENGLISH})\b\.?`;
const WEEKDAY = String.raw`(?:Mon|Tues?|Wed(?:nes)?|Thu(?:rs?)?|Fri|Sat(?:ur)?|Sun)(?:day)?\b`;
const DAY = String.raw`[0-3]?\d(?:st|nd|rd|th)?\b`;
const YEAR = String.raw`(?:,? |-|/)\d{4}\b`;
const ZONE = String.raw`(?: (?:UTC|GMT|[A-Z]{1,3}[SDE]T)\b)?(?: ?[-+]\d\d:?\d\d\b)?`;
const TIME = String.raw`(?:,| at)? \d\d?:\d\d(?::\d\d(?:\.\d{1,9})?)?(?: ?[AaPp][Mm]\b)?${ZONE}`;

const ON_WEEKDAY = `(?:${WEEKDAY},? {1,2})?`;
const DAY_AND_MONTH = String.raw`(?:${DAY}(?:\.? (?:of )?|-|/)${MONTH}|${MONTH} {1,2}${DAY})`;

/** Without a year, only a capital tells the month from the verb in `5 may fail`. */
const DATES = [
  new RegExp(String.raw`${ON_WEEKDAY}${DAY_AND_MONTH}(?:${TIME}(?:${YEAR}${ZONE})?| \d\d(?![\d.:]))?`, 'y'),
  new RegExp(
    String.raw`${ON_WEEKDAY}(?:(?:${DAY_AND_MONTH}|${MONTH})${YEAR}|\d{4}[ -]${MONTH}[ -]${DAY})(?:${TIME})?`,
    'iy',
  ),
];

/** In another language, a day and a year must frame the month. */
const FOREIGN_DATE = new RegExp(String.raw`[0-3]?\d\.? (?:de )?(\p{L}{3,12})\.?(?: de)? \d{4}\b(?:${TIME})?`, 'uy');
const LANGUAGES = ['cs', 'da', 'de', 'es', 'fi', 'fr', 'it', 'nl', 'pl', 'pt', 'ru', 'sv', 'tr', 'uk'];
let foreignMonths: Set<string> | undefined;

/** Every date begins like this, which is far quicker to rule out. */
const MAY_BE_DATE = /\d{1,4}(?:\.|st|nd|rd|th)?[ /-]\p{L}{3}|\d\d?(?:st|nd|rd|th)? (?:of|de) |[A-Za-z]{3,9}[.,]? /uy;

const NAME = new RegExp(`^(?:${ENGLISH}|${WEEKDAY})$`);

/** Where a date with a month's name ends, such as `5 Apr 2031` or `Sat Apr  5 06:07:08 2031`, or -1 if none starts here. */
export function dateEnd(line: string, start: number): number {
  if (matchEnd(MAY_BE_DATE, line, start) < 0) return -1;
  const end = Math.max(matchEnd(DATES[0], line, start), matchEnd(DATES[1], line, start));
  if (end >= 0) return end;
  FOREIGN_DATE.lastIndex = start;
  const month = FOREIGN_DATE.exec(line)?.[1].toLowerCase();
  return month && isForeignMonth(month) ? FOREIGN_DATE.lastIndex : -1;
}

function isForeignMonth(word: string): boolean {
  foreignMonths ??= new Set(
    LANGUAGES.flatMap((language) => [...monthNames(language, 'long'), ...monthNames(language, 'short')]),
  );
  return foreignMonths.has(word);
}

/** With the day, since some languages inflect the month after one. */
function monthNames(language: string, month: 'long' | 'short'): string[] {
  const format = new Intl.DateTimeFormat(language, { day: 'numeric', month });
  return Array.from({ length: 12 }, (_, i) => {
    const name = format.formatToParts(new Date(2001, i, 15)).find(({ type }) => type === 'month')?.value ?? '';
    return name.replace('.', '').toLowerCase();
  });
}

/** Whether a word is the English name of a month or a weekday. */
export function isCalendarWord(word: string): boolean {
  return NAME.test(word);
}
