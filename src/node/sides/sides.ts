import type { Replacement } from './install/other-version.js';

/** A bench file of one side of a comparison. */
export interface SideFile {
  path: string;
  /** What the user calls it. Files of the two sides that stand for each other have the same name. */
  name: string;
  /** Whether a search found it, as against the user naming it. */
  searched?: boolean;
  /** Where today's bench file was put into a baseline that was made for it: how it differs from the one there. */
  history?: 'new' | 'changed' | 'unchanged';
}

/** Two versions of some code, on disk and ready to be measured. */
export interface Sides {
  before: SideFile[];
  after: SideFile[];
  /** What the user knows each side by. */
  labels: { baseline: string; current: string };
  /** The real paths of the folders that hold each side, where it is more than a bench file. */
  roots?: { before: string; after: string };
  /** The user's project, where the baseline is a copy that was made of it. */
  project?: string;
  /** Whether both sides were built from their sources. */
  built?: boolean;
  replacements?: Replacement[];
}
