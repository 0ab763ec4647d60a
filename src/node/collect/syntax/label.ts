/**
 * The words in front of a key. A key is the last word before the link, as in mcollector; the rest of its label is
 * used where that word alone would mislead, or would stand for two things.
 */
import { isKnownUnit } from '../../../result/unit-scales.js';
import { isBlankAt, isDigitAt, isWordCharacterAt } from '../values/characters.js';
import { isCalendarWord } from '../values/dates.js';

/** A key, and the words before it that can tell it from its namesakes: `train` for the `loss` of `train loss`. */
export interface Label {
  key: string;
  qualifier: string;
}

/** The kind of value that ends where a label begins, if one does. */
export type Follows = 'number' | 'text' | undefined;

/** A longer run of words is a sentence. */
export const MOST_LABEL_CHARACTERS = 80;

/** A word, a rank such as `95th` or `99%`, or a size such as `4K` or `64-bit`. */
const NAME = /^(?:\(?[\p{L}%]|[\d.]+(?:st|nd|rd|th|%)$|\d{1,5}(?:[kKMGD]|[kKMG]?i?B|-[a-z]+)$)/u;

const LOG_LEVEL = /^(?:TRACE|DEBUG|INFO|NOTICE|WARN|WARNING|ERROR|FATAL|CRITICAL|[Ii]nfo|[Dd]ebug)$/;

/** What these words count is a repetition of one thing, where `layer 2` and `top 5` each name a thing of their own. */
const COUNTER =
  /^(?:epoch|ep|step|it|iter|iteration|run|round|batch|trial|rep|repeat|repetition|pass|attempt|try|lap|frame|cycle|generation|gen|episode|sample|loop|tick|update)$/i;

/** `Starting with n=5` and `Done for n=5` speak of one `n`. */
const LEADS_IN = /(?:^| )(?:with|for|at|on|in|to|from|by|and|using|the|an|is|was|has|got|where|when|after)$/i;

/** In `events per second` and `Time taken for tests`, the last word is not what was measured. */
const MEASURE_COMES_FIRST =
  /(?:^| )per |\b(?:time|percent|percentage|size|rate|ratio|latency|duration|speed|throughput|memory)\b.* (?:for|of|in|to) |\d(?:st|nd|rd|th) percentile$| (?:on|by|at|in|of|to|for)$/i;

/** Where the words that lead up to `start` begin, at `floor` or later. */
export function labelStart(line: string, start: number, floor: number): number {
  const least = Math.max(floor, start - MOST_LABEL_CHARACTERS);
  let from = start;
  while (from > least) {
    if (isWordCharacterAt(line, from - 1) || isBlankAt(line, from - 1)) {
      from--;
      continue;
    }
    const before = line[from - 1];
    if (before === ',' || before === ':') break;
    if (before === ')') {
      const open = line.slice(least, from).lastIndexOf('(');
      if (open < 0) break;
      from = least + open;
    } else if (before === '%') from--;
    else if ("-./@'".includes(before) && from - 2 >= least && isWordCharacterAt(line, from - 2)) from--;
    else if ('+#'.includes(before) && /\p{L}(?:\+\+?|#)$/u.test(line.slice(Math.max(least, from - 3), from))) from--;
    else break;
  }
  return from;
}

/** Whether the key that starts here is only the count in `Epoch 3` or `step 3/10`. */
export function isCount(line: string, start: number, end: number): boolean {
  if (!isDigitAt(line, start) || !/^\d+$/.test(line.slice(start, end))) return false;
  const before = line.slice(Math.max(0, start - MOST_LABEL_CHARACTERS), start);
  return COUNTER.test(/(?<![A-Za-z])([A-Za-z]+) +(?:\d+\/)?$/.exec(before)?.[1] ?? '');
}

/** The words that name something, without times, counters and log levels. `onlyLast` keeps only those after the last such. */
export function namingWords(words: readonly string[], onlyLast: boolean): string[] {
  let kept: string[] = [];
  for (const [i, word] of words.entries()) {
    // A long number in the middle is a count, as in `sorted 1000 items`.
    const isIndex = /^\d\d?$/.test(word) || (i === words.length - 1 && /^\d{1,9}$/.test(word));
    const numbers = isIndex && kept.length > 0 && kept.at(-1) === words[i - 1];
    const names = numbers
      ? !COUNTER.test(words[i - 1])
      : NAME.test(word) && !LOG_LEVEL.test(word) && !isCalendarWord(word);
    if (names) kept.push(word);
    else if (onlyLast) kept = [];
  }
  return kept;
}

/** Makes a label of a key and the text before it, from `labelStart` on. */
export function readLabel(before: string, written: string, follows: Follows): Label {
  // `Requests/sec` and `acc@5` are one word.
  const attached = /[^\s()]*[/@']$/.exec(before)?.[0] ?? '';
  const key = attached + written;
  // After `name: John`, the `Smith` of `Smith age: 3` is the rest of the name.
  const text = follows === 'text' ? '' : before.slice(0, before.length - attached.length);
  const pieces = text.split(/\s{2,}|\t|\. (?=\p{Lu})/u);
  const all = pieces[pieces.length - 1].match(/\([^()]*\)|\S+/g) ?? [];
  if (follows === 'number' && pieces.length === 1 && isKnownUnit(all[0] ?? '') && all[0] !== 'min') all.shift();
  const words = namingWords(all, true);
  while (words[0]?.startsWith('(')) words.shift();
  const qualifier = words.join(' ');
  if (qualifier === '') return { key, qualifier };
  const whole = `${qualifier} ${key}`;
  const saysLittle = /^[\d./-]+$|[)\]%]$/.test(key) || MEASURE_COMES_FIRST.test(whole);
  return saysLittle ? { key: whole, qualifier: '' } : { key, qualifier: LEADS_IN.test(qualifier) ? '' : qualifier };
}
