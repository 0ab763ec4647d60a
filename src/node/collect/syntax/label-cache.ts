import { type Follows, type Label, readLabel } from './label.js';

/** Logs repeat a few labels millions of times. These bound the cache where they do not. */
const MOST_KEYS = 1000;
const MOST_LABELS_A_KEY = 8;

type Cached = { before: string; follows: Follows; label: Label };

/** Reads labels, and remembers the latest. */
export class LabelCache {
  readonly #byKey = new Map<string, Cached[]>();
  readonly #namedKeys?: readonly string[];

  /** A key that the user named stays as it is, however little it says. */
  constructor(namedKeys?: readonly string[]) {
    this.#namedKeys = namedKeys;
  }

  read(before: string, key: string, follows: Follows): Label {
    const known = this.#byKey.get(key) ?? [];
    for (const cached of known) if (cached.follows === follows && cached.before === before) return cached.label;
    let label = readLabel(before, key, follows);
    if (label.key !== key && this.#namedKeys?.includes(key)) {
      label = { key, qualifier: label.key.slice(0, -key.length).trim() };
    }
    if (this.#byKey.size >= MOST_KEYS) this.#byKey.clear();
    this.#byKey.set(key, [{ before, follows, label }, ...known.slice(0, MOST_LABELS_A_KEY - 1)]);
    return label;
  }
}
