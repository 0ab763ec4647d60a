import { existsSync } from 'node:fs';
import { printable } from '../../report/text/printable.js';
import { merge } from '../../result/merge.js';
import { describeParams } from '../../result/params.js';
import { createResult, type Result } from '../../result/result.js';
import type { Shard } from '../../space/shard.js';
import { load } from '../files/load.js';
import { digestOf } from '../sweep/digest.js';
import { type JournalContents, journalPathOf, readJournal } from '../sweep/journal.js';
import type { FileDigests, Sweep } from '../sweep/sweep.js';
import { type ClusterJob, resultPathOf } from './job.js';

/** What there is of one shard under one variant. `result.complete` says whether that is all of it. */
export interface Part {
  variant: number;
  shard: Shard;
  result: Result;
  /** Set where its work is of other files, and so is not in `result`: those that it recorded, and one that differs. */
  stale?: { sources: FileDigests; changed?: string };
}

/** Listing a shard loads the bench files again, so only the first few have their missing points named. */
const NAMED_SHARDS = 5;
const NAMED_POINTS = 10;

/** Where a shard's task saves its result, and where it keeps its journal. */
export function filesOf(job: ClusterJob, variant: number, shard: Shard): [result: string, journal: string] {
  const path = resultPathOf(job, variant, shard.index);
  return [path, job.journalOf?.(variant, shard) ?? journalPathOf(path)];
}

async function readPart(job: ClusterJob, sweep: Sweep, variant: number, shard: Shard): Promise<Part> {
  const id = digestOf(sweep.identity);
  const [path, journalPath] = filesOf(job, variant, shard);
  const saved = existsSync(path) ? await load(path) : null;
  // A task that was killed saved nothing, but its journal has every point that it finished.
  const journal = saved?.complete ? null : readJournal(journalPath);
  const unfinished = (work?: JournalContents): Result => ({
    ...createResult(work?.environments ?? [], work?.points ?? [], false),
    sweep: { id, shards: { count: shard.count, finished: [] } },
  });
  const found = journal ? digestOf(journal.header.identity) : (saved?.sweep?.id ?? id);
  const sources = journal?.sources ?? saved?.sweep?.sources ?? {};
  const [changed] = sweep.sources?.changed(sources) ?? [];
  if (found !== id || changed) {
    return { variant, shard, result: unfinished(), stale: { changed, sources: found === id ? sources : {} } };
  }
  return { variant, shard, result: journal ? unfinished(journal) : (saved ?? unfinished()) };
}

/** Reads what the tasks have written so far. */
export async function gatherParts(job: ClusterJob, sweep: Sweep, count: number): Promise<Part[]> {
  const parts: Part[] = [];
  for (const variant of job.variants.keys()) {
    for (let index = 1; index <= count; index++) parts.push(await readPart(job, sweep, variant, { index, count }));
  }
  return parts;
}

/** Joins the parts. Where `-a` has sets, each point gains the parameter `backendArgs`. */
export function joinParts(job: ClusterJob, parts: Part[]): Result {
  const joined = job.variants.map((_, i) =>
    merge(...parts.filter(({ variant }) => variant === i).map(({ result }) => result)),
  );
  if (joined.length === 1) return joined[0];
  return merge(
    ...joined.map(({ sweep: _, ...result }, i) => ({
      ...result,
      points: result.points.map((point) => ({ ...point, params: { ...point.params, backendArgs: job.variants[i] } })),
    })),
  );
}

/** Names the points that unfinished shards lack, a line each. */
export async function describeMissing(job: ClusterJob, unfinished: Part[]): Promise<string[]> {
  const lines: string[] = [];
  for (const { variant, shard, result } of unfinished.slice(0, NAMED_SHARDS)) {
    const measured = new Set(result.points.map((point) => point.index));
    const missing = (await job.open(shard)).points.filter((point) => !measured.has(point.index));
    const under = job.variants.length > 1 ? ` under ${job.variants[variant]}` : '';
    lines.push(`Shard ${shard.index}/${shard.count}${under} ended early, and lacks ${missing.length} of its points:`);
    lines.push(
      ...missing
        .slice(0, NAMED_POINTS)
        .map((point) => `  ${point.benchmark}  ${point.case}  ${describeParams(point.params)}`),
    );
    if (missing.length > NAMED_POINTS) lines.push(`  and ${missing.length - NAMED_POINTS} more`);
  }
  const others = unfinished.slice(NAMED_SHARDS).map((part) => part.shard.index);
  if (others.length > 0)
    lines.push(`So did shards ${others.join(', ')}; --shard I/N --dry-run lists a shard's points.`);
  return lines.map(printable);
}
