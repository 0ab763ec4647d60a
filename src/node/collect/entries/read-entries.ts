/** Finds what a text says without being told its format: assignments, printed objects and the lines of known programs. */

import { forEachLine } from '../logs/lines.js';
import { type Assignment, forEachAssignment, type KeyRules } from '../syntax/assignments.js';
import { flatten } from '../syntax/flatten.js';
import { KnownLines } from '../syntax/known-lines.js';
import { type Label, labelStart } from '../syntax/label.js';
import { LabelCache } from '../syntax/label-cache.js';
import { LiteralReader } from '../syntax/object-literal.js';
import { type Heading, Outline } from '../syntax/outline.js';
import { slashedFigures } from '../values/slashed.js';
import { isNumeric } from '../values/value.js';
import { Entries, type Entry, NOWHERE } from './entries.js';
import { betterExample, betterRow, type PassedOver, unsureExample } from './passed-over.js';

/** How to read a text. */
export interface ReadOptions extends KeyRules {
  /** Leaves JSON and Python's dictionaries alone, as another extractor reads them. */
  skipsObjects?: boolean;
  mostKeys?: number;
}

/** What a text says. */
export interface Reading {
  entries: Entry[];
  passedOver?: PassedOver;
  /** Whether keys were left out for `mostKeys`. */
  isPartial: boolean;
}

const OBJECT_START = /\{\s*["']/g;
const REMARK = /(?: +[^\s()]{1,24})? +(\(\p{L}[\p{L} ,-]{2,60}\))\s*$/uy;

/** Reads a cleaned text (see `cleanLine`), in time linear in its length. */
export function readEntries(text: string, options: ReadOptions = {}): Reading {
  const reader = new EntryReader(options, new KnownLines(text));
  let readUpTo = 0;
  let searchFrom = 0;
  while (!options.skipsObjects) {
    OBJECT_START.lastIndex = searchFrom;
    const start = OBJECT_START.exec(text)?.index;
    if (start === undefined) break;
    const literal = new LiteralReader(text, start);
    const object = literal.read();
    searchFrom = literal.position;
    if (!(object instanceof Map)) continue;
    const before = text.slice(readUpTo, start);
    // The `train` of `train: {'loss': 1}` heads the object's keys.
    const leadStart = before.lastIndexOf('\n') + 1;
    reader.readLines(before.slice(0, leadStart));
    const place = { ...NOWHERE, headings: reader.readLead(before.slice(leadStart)) };
    for (const [key, cell] of flatten(object)) reader.entries.add(key, place, cell);
    readUpTo = searchFrom;
  }
  reader.readLines(text.slice(readUpTo));
  return { entries: reader.entries.list(), passedOver: reader.passedOver, isPartial: reader.entries.isPartial };
}

class EntryReader {
  readonly entries: Entries;
  passedOver?: PassedOver;
  readonly #rules: KeyRules;
  readonly #knownLines: KnownLines;
  readonly #outline = new Outline();
  readonly #labels: LabelCache;

  constructor(options: ReadOptions, knownLines: KnownLines) {
    this.entries = new Entries(options.mostKeys);
    this.#rules = options;
    this.#labels = new LabelCache(options.keys);
    this.#knownLines = knownLines;
  }

  readLines(text: string): void {
    forEachLine(text, (line) => this.#readLine(line));
  }

  /** Reads the part of a line before an object, and gives the object's headings. */
  readLead(lead: string): Heading[] {
    if (lead.trim() === '') return [];
    this.#readLine(lead);
    this.#outline.enter(lead);
    return this.#outline.below(`${lead.replace(/[\s=:]{1,9}$/, '')}:`);
  }

  #readLine(line: string): void {
    this.#outline.enter(line);
    const known = this.#knownLines.read(line);
    let headings = known?.length ? this.#outline.below('') : undefined;
    if (known && headings) for (const [key, cell] of known) this.entries.add(key, { ...NOWHERE, headings }, cell);
    // A key that the user named is read wherever it stands.
    if (headings && !this.#rules.keys) return;
    let previous: Assignment | undefined;
    let hasNumber = known !== null;
    const mayHaveRemark = line.endsWith(')');
    const add = (assignment: Assignment): void => {
      const from = labelStart(line, assignment.start, assignment.floor);
      const { key, qualifier } = this.#label(line, from, assignment, previous?.end === from ? previous : undefined);
      if (known?.some(([name]) => name === key)) return;
      headings ??= this.#outline.below(line.slice(0, from));
      // In `Test set: Average loss: 0.1`, what was read as an assignment is as much the heading of the rest.
      if (
        previous?.floor === 0 &&
        previous.end === from &&
        !hasNumber &&
        line[previous.start + previous.key.length] === ':'
      ) {
        headings = this.#outline.below(`${line.slice(0, assignment.start)}|`);
      }
      const place = { qualifier, headings, remark: mayHaveRemark ? remarkAfter(line, assignment.end) : '' };
      const several = slashedFigures(key, assignment, line);
      if (several) for (const [name, cell] of several) this.entries.add(name, place, cell);
      else this.entries.add(key, place, assignment, line);
      hasNumber ||= isNumeric(assignment);
      previous = assignment;
    };
    forEachAssignment(line, this.#rules, add, (start) => {
      if (!known) this.passedOver = unsureExample(this.passedOver, line, start);
    });
    if (!headings) this.#outline.pass(line);
    // `Benchmark 1: sort` heads the lines that are indented below it.
    else if (!hasNumber && previous?.floor === 0) this.#outline.pass(line.slice(0, previous.start) + previous.key);
    if (!hasNumber) this.passedOver = betterExample(this.passedOver, line, previous ? unreadFrom(previous) : 0);
    else if (previous && !known) this.passedOver = betterRow(this.passedOver, line, previous.end);
  }

  #label(line: string, from: number, { key, start }: Assignment, previous?: Assignment): Label {
    const isBare = from === start || (from === start - 1 && line[from] === ' ');
    if (isBare || this.#rules.weirdKeywords) return { key, qualifier: '' };
    return this.#labels.read(line.slice(from, start), key, previous && (isNumeric(previous) ? 'number' : 'text'));
  }
}

/** The figures of `time: [1.1 ms 1.2 ms]` or `time: <1ms` are read as text, and so are as much passed over as the rest. */
function unreadFrom({ value, quoted, start, end }: Assignment): number {
  return !quoted && '[(~<'.includes(value[0]) && /\d ?\p{L}|±/u.test(value) ? start : end;
}

function remarkAfter(line: string, end: number): string {
  REMARK.lastIndex = end;
  return REMARK.exec(line)?.[1] ?? '';
}
