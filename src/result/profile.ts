/** A function, and where it begins in its source. The engine's own, such as `(garbage collector)`, have no place. */
export interface CodePlace {
  name: string;
  /** The path from the folder that the command ran in, or a runtime's name for a module of its own. */
  file: string | null;
  line: number | null;
}

/** A function's part of a call, in nanoseconds: in its own code, and with all that it calls. */
export interface ProfiledFunction extends CodePlace {
  selfNs: number;
  totalNs: number;
}

/** What a function's own code allocates in a call. */
export interface AllocationSite extends CodePlace {
  bytes: number;
}

/** Where a point's time goes: the shares that a sampling profiler saw, of the point's `wall.estimate`. */
export interface Profile {
  /** Dearest `selfNs` first. */
  functions: ProfiledFunction[];
  /** How many samples the shares rest on. */
  samples?: number;
  /** The call tree, each caller before its callees: the depth from 0, an index into `functions`, and the total time. */
  tree?: [depth: number, fn: number, totalNs: number][];
  /** Largest first; null where the runtime cannot tell. */
  allocations?: AllocationSite[] | null;
  /** For a first call: each module's part of it, dearest first. What the runtime does by itself has no file. */
  modules?: Pick<ProfiledFunction, 'file' | 'selfNs'>[];
  /** The `.cpuprofile` file that was written. */
  path?: string;
}
