import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText } from '../../result/decode.js';
import type { Params, Point } from '../../result/result.js';
import { UsageError } from '../usage-error.js';

/** In a folder made by `exec`, every name that is not a run's output starts with this. */
export const BOOKKEEPING_PREFIX = 'sweepbench.';

/** A folder's run index is the files named this, then anything that tells shards apart, then `.jsonl`. */
export const RUN_INDEX_PREFIX = `${BOOKKEEPING_PREFIX}runs`;

/** One line of a run index: which run wrote a file. */
export interface RunRecord {
  /** The name of the run's standard output within the folder, such as `out_3.txt`. */
  file: string;
  /** The command pattern. */
  case: string;
  params: Params;
  /** The repetition, from 0. */
  run: number;
  status: Point['status'];
}

/** Whether a file name is part of a run index. */
function isRunIndexName(name: string): boolean {
  return name.startsWith(RUN_INDEX_PREFIX) && name.endsWith('.jsonl');
}

/**
 * A folder's finished runs by file name; empty where it has no index. A later line for a file replaces an earlier
 * one. A line that an interruption cut short is dropped; any other damage throws a `UsageError`.
 */
export function readRunIndex(folder: string): Map<string, RunRecord> {
  const records = new Map<string, RunRecord>();
  for (const name of readdirSync(folder).filter(isRunIndexName).sort()) {
    const path = join(folder, name);
    const lines = decodeText(readFileSync(path)).trimEnd().split('\n');
    for (const [index, line] of lines.entries()) {
      if (line.trim() === '') continue;
      const record = parseLine(line);
      if (isRunRecord(record)) records.set(record.file, record);
      else if (record !== undefined || index < lines.length - 1) {
        throw new UsageError(`${path}, line ${index + 1}: not the record of a run; mend or delete that line`);
      }
    }
  }
  return records;
}

function parseLine(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

function isRunRecord(value: unknown): value is RunRecord {
  const record = value as Partial<RunRecord> | null | undefined;
  return (
    typeof record?.file === 'string' &&
    typeof record.case === 'string' &&
    typeof record.run === 'number' &&
    typeof record.status === 'string' &&
    typeof record.params === 'object' &&
    record.params !== null &&
    Object.values(record.params).every((param) => param === null || typeof param !== 'object')
  );
}
