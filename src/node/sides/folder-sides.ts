import { realpathSync } from 'node:fs';
import { relative } from 'node:path';
import { findBenchFiles } from '../runner/find-files.js';
import { UsageError } from '../usage-error.js';
import { runStep } from './install/run-step.js';
import { isWithin } from './project-files.js';
import type { SideFile, Sides } from './sides.js';

/** Two bench files as the sides of a comparison. */
export async function fileSides(oldPath: string, newPath: string): Promise<Sides> {
  const [before, after] = await Promise.all([oldPath, newPath].map((path) => findBenchFiles([path])));
  if (before.length + after.length !== 2)
    throw new UsageError('compare takes one bench file on each side, or two folders');
  const labels = { baseline: oldPath, current: newPath };
  return { labels, before: [{ path: before[0], name: after[0] }], after: [{ path: after[0], name: after[0] }] };
}

/** Two folders as the sides of a comparison, each with its own bench files and its own install. */
export async function folderSides(
  oldFolder: string,
  newFolder: string,
  build: string | undefined,
  signal: AbortSignal,
): Promise<Sides> {
  const roots = { before: realpathSync(oldFolder), after: realpathSync(newFolder) };
  if (build) {
    await runStep({ purpose: `building ${oldFolder}`, command: build, cwd: roots.before }, signal);
    await runStep({ purpose: `building ${newFolder}`, command: build, cwd: roots.after }, signal);
  }
  // One folder may lie in the other, as a second checkout often does.
  const filesIn = async (folder: string, root: string, other: string): Promise<SideFile[]> => {
    const nested = root !== other && isWithin(root, other);
    const paths = (await findBenchFiles([folder])).filter((path) => !(nested && isWithin(other, realpathSync(path))));
    return paths.map((path) => ({ path, name: relative(folder, path), searched: true }));
  };
  const after = await filesIn(newFolder, roots.after, roots.before);
  const labels = { baseline: oldFolder, current: newFolder };
  return {
    labels,
    before: await filesIn(oldFolder, roots.before, roots.after),
    after,
    roots,
    built: build !== undefined,
  };
}
