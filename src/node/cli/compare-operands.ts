import { statSync } from 'node:fs';
import type { Baseline } from '../sides/project-sides.js';
import { UsageError } from '../usage-error.js';

/** What `compare` was asked to compare. */
export type Subject =
  | { kind: 'results' | 'files' | 'folders'; oldPath: string; newPath: string }
  | { kind: 'project'; baseline: Baseline; paths: string[] };

const BENCH_FILE = /\.[cm]?[jt]sx?$/i;

const KIND_NAMES = { results: 'a result', files: 'a bench file', folders: 'a folder' };

/** What a path holds, or is named like. A word that is neither may be a revision. */
function kindOf(path: string): keyof typeof KIND_NAMES | undefined {
  let found: ReturnType<typeof statSync>;
  try {
    found = statSync(path);
  } catch {
    // A file that cannot be read is reported by whoever reads it.
  }
  if (found?.isDirectory()) return 'folders';
  if (BENCH_FILE.test(path)) return 'files';
  return found || /\.json$/i.test(path) ? 'results' : undefined;
}

/** Reads the operands: a revision with any bench files, or two things of a kind. */
export function subjectOf(operands: string[], { base, with: specifiers, build, install }: Baseline): Subject {
  const project = (revision: string | undefined, paths: string[]): Subject => {
    return { kind: 'project', baseline: { base: revision, with: specifiers, build, install }, paths };
  };
  if (base !== undefined || specifiers) return project(base, operands);
  const [oldPath, newPath] = operands;
  const [oldKind, newKind] = operands.map(kindOf);
  if (operands.length === 0)
    throw new UsageError('compare needs a baseline: a git revision, as in compare main, or OLD NEW');
  // A branch may share its name with a folder, and one folder alone is nothing to compare.
  const isRevision = oldKind === undefined ? newKind !== 'results' : oldKind === 'folders' && operands.length === 1;
  if (isRevision) return project(oldPath, operands.slice(1));
  if (operands.length !== 2) {
    throw new UsageError(
      `compare takes two results, bench files or folders, but was given ${operands.length}; to compare with a git revision, use --base REF`,
    );
  }
  const kind = oldKind ?? 'results';
  if (newKind === undefined || newKind === kind) return { kind, oldPath, newPath };
  const remedy = [kind, newKind].includes('results')
    ? 'measure the bench file first, with run --save'
    : 'for a git revision, use --base REF';
  throw new UsageError(
    `compare takes two results or two bench files or two folders, but ${oldPath} is ${KIND_NAMES[kind]} and ${newPath} is ${KIND_NAMES[newKind]}: ${remedy}`,
  );
}
