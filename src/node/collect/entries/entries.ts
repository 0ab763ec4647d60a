/** The last value under each label of one text. */

import { detached } from '../../../result/detach.js';
import type { Heading } from '../syntax/outline.js';
import { type Cell, NO_VALUE, textCell } from '../values/cell.js';
import { valueCell } from '../values/quantity.js';
import type { Value } from '../values/value.js';

/** Where a key stands. Two values of one key are the same thing only if all of this agrees. */
export interface Place {
  /** The rest of its label. */
  qualifier: string;
  headings: readonly Heading[];
  /** What follows the value in brackets, as in `0.5 ms (mean)`. */
  remark: string;
}

/** The last value of a key in one place. */
export interface Entry {
  key: string;
  /** The rest of its label, which may be empty. */
  qualifier: string;
  /** Innermost first. */
  headings: string[];
  remark: string;
  cell: Cell;
  /** Higher for a value that came later. */
  order: number;
  repeated: boolean;
}

/** The place of a key that stands by itself. */
export const NOWHERE: Place = { qualifier: '', headings: [], remark: '' };

/** A key in more places than this is one series whose lines vary, as in `a.txt size: 5`. fio needs 15 for a job. */
const MOST_PLACES = 48;

/** Under `Latency (ms):` these are not in ms. */
const COUNT = /^(?:n|num.*|.*count|samples|runs|calls|iter.*|events|errors|threads)$/i;

/** These say nothing of their own, and are in the unit of any heading above them. */
const STATISTIC =
  /^(?:min(?:imum)?|max(?:imum)?|avg|average|mean|median|std?d?ev|std|sd|sum|p\d+(?:\.\d+)?|[\d.]+(?:th|%)(?: percentile)?)$/i;

/** A value is made a cell only once it is known to be the last. */
interface Slot {
  key: string;
  place: Place;
  line: string;
  value: Value | Cell;
  order: number;
  repeated: boolean;
}

/** Gathers the values of one text. */
export class Entries {
  /** In order of first appearance. */
  readonly #slots = new Set<Slot>();
  readonly #byKey = new Map<string, { slots: Slot[]; isSeries: boolean }>();
  readonly #mostKeys: number;
  #order = 0;
  /** Whether a key was left out for `mostKeys`. */
  isPartial = false;

  constructor(mostKeys = Number.POSITIVE_INFINITY) {
    this.#mostKeys = mostKeys;
  }

  add(key: string, place: Place, value: Value | Cell, line = ''): void {
    let known = this.#byKey.get(key);
    if (!known && this.#byKey.size >= this.#mostKeys) {
      this.isPartial = true;
      return;
    }
    if (!known) {
      known = { slots: [], isSeries: false };
      this.#byKey.set(key, known);
    }
    let slot = known.isSeries ? known.slots[0] : slotAt(known.slots, place);
    if (!slot && known.slots.length === MOST_PLACES) {
      for (const other of known.slots.splice(1)) this.#slots.delete(other);
      known.isSeries = true;
      slot = known.slots[0];
    }
    if (slot) {
      slot.place = place;
      slot.line = line;
      slot.value = value;
      slot.order = this.#order++;
      slot.repeated = true;
      return;
    }
    slot = { key, place, line, value, order: this.#order++, repeated: false };
    known.slots.push(slot);
    this.#slots.add(slot);
  }

  /** The entries in order of first appearance. They hold no part of the text. */
  list(): Entry[] {
    return Array.from(this.#slots, ({ key, place, line, value, order, repeated }) => {
      const isStatistic = STATISTIC.test(key);
      let cell = 'text' in value ? value : valueCell(line, value);
      // fio pads a percentile in brackets.
      if (isStatistic && /^\[ *\d+\]$/.test(cell.text)) cell = textCell(cell.text.slice(1, -1).trim());
      const heading = isStatistic ? place.headings.find((one) => one.unit) : place.headings[0];
      const unit = cell.unit || (cell.literal && !COUNT.test(key) && heading?.unit);
      const { qualifier, headings, remark } = this.#byKey.get(key)?.isSeries ? NOWHERE : place;
      return {
        key: detached(key),
        qualifier: detached(qualifier),
        headings: headings.map((one) => detached(one.unit && !isStatistic ? `${one.name} (${one.unit})` : one.name)),
        remark: detached(remark),
        cell:
          cell === NO_VALUE
            ? cell
            : { text: detached(cell.text), literal: cell.literal, unit: detached(unit || ''), verbatim: cell.verbatim },
        order,
        repeated,
      };
    });
  }
}

function slotAt(slots: Slot[], place: Place): Slot | undefined {
  for (const slot of slots) if (isSamePlace(slot.key, slot.place, place)) return slot;
}

function isSamePlace(key: string, a: Place, b: Place): boolean {
  if (a.qualifier !== b.qualifier || a.remark !== b.remark || a.headings.length !== b.headings.length) return false;
  for (let i = 0; i < a.headings.length; i++) {
    const { name, unit } = a.headings[i];
    if (name !== b.headings[i].name || (unit !== b.headings[i].unit && !STATISTIC.test(key))) return false;
  }
  return true;
}
