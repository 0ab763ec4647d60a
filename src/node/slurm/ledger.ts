import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomic } from '../files/write-atomic.js';
import type { FileDigests } from '../sweep/sweep.js';
import { UsageError } from '../usage-error.js';

/** One job array: task `i` measures `shards[i]`, under one of the texts that `-a` expands to. */
export interface Submission {
  name: string;
  variant: number;
  shards: number[];
  /** The clusters that it may be on, and once sbatch has answered the one that it is on. None for the local one. */
  clusters?: string[];
}

/** What has been submitted for a sweep. An entry is written before its sbatch runs, so no job can be unknown to it. */
export interface Ledger {
  version: 1;
  /** The sweep's identity, with the expansion of `-a` where it has sets. */
  identity: Record<string, string>;
  settings?: Record<string, string>;
  /** The files beyond the identity, as they were when the sweep was first submitted. */
  sources?: FileDigests;
  shardCount: number;
  /** Starts the name of each job, and belongs to this sweep alone. */
  prefix: string;
  submissions: Submission[];
}

const FILE = 'ledger.json';

/** A ledger with nothing submitted yet. */
export function createLedger(identity: Ledger['identity'], shardCount: number): Ledger {
  return { version: 1, identity, shardCount, prefix: `sweepbench-${randomUUID().slice(0, 8)}`, submissions: [] };
}

/** The ledger in a folder, if it has one. */
export function readLedger(folder: string): Ledger | null {
  const path = join(folder, FILE);
  if (!existsSync(path)) return null;
  try {
    const ledger: Ledger = JSON.parse(readFileSync(path, 'utf8'));
    if (ledger.version === 1 && Array.isArray(ledger.submissions)) return ledger;
  } catch {
    // Reported below, as one that this release cannot read.
  }
  throw new UsageError(`cannot read ${path}: it is damaged, or from a newer sweepbench`);
}

/** Saves a ledger in its folder. */
export function writeLedger(folder: string, ledger: Ledger): Promise<void> {
  return writeAtomic(join(folder, FILE), `${JSON.stringify(ledger)}\n`);
}
