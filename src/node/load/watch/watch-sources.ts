// A sweep's identity covers the sources that are imported by fixed names. Others show only as workers load them, so
// they are recorded one by one, in the journal and the result, and checked before either is trusted again.
import { createHash } from 'node:crypto';
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { isFile } from '../../files/nearest-file.js';
import type { FileDigests, SourceWatch } from '../../sweep/sweep.js';
import { UsageError } from '../../usage-error.js';
import { isInstalled } from '../installed.js';
import type { Program } from '../program.js';
import { readSource, SOURCE } from '../source-text.js';
import { readModuleLog } from './module-log.js';
import { reportToNodeWatch } from './node-watch.js';

function digestOfFile(path: string): string | null {
  if (!isFile(path)) return null;
  const contents = SOURCE.test(path) ? readSource(path).text.replaceAll('\r\n', '\n') : readFileSync(path);
  return createHash('sha256').update(contents).digest('hex').slice(0, 16);
}

/** A module that the run or the benchmark itself has written is an output, and no source. */
function isFromThisRun(path: string): boolean {
  return (statSync(path, { throwIfNoEntry: false })?.birthtimeMs ?? Infinity) > performance.timeOrigin;
}

/** Watches the files of some programs. They are named from the first bench file's folder, the same in any checkout. */
export function watchSources(programs: Program[]): SourceWatch {
  const base = dirname(realpathSync(programs[0]?.file ?? '.'));
  const seen = new Set(programs.flatMap((program) => program.sources));
  // A bundle is a snapshot, but each fresh worker reads the other programs' files again.
  const reread = new Set(programs.flatMap((program) => (program.sourceMap ? [] : program.sources)));
  const atStart = [...reread].map((path) => [path, digestOfFile(path)] as const);
  const logEnds = new Map(programs.map(({ logPath }) => [logPath, 0]));
  let unrecorded: FileDigests = {};

  function note(path: string): void {
    const digest = seen.has(path) || isInstalled(path) ? null : digestOfFile(path);
    seen.add(path);
    if (digest) unrecorded[relative(base, path).replaceAll(sep, '/')] = digest;
  }
  for (const path of programs.flatMap((program) => program.relatedFiles)) note(path);
  reportToNodeWatch([...seen]);

  return {
    fresh() {
      const loaded = [...logEnds].flatMap(([logPath, start]) => {
        const { modules, end } = readModuleLog(logPath, start);
        logEnds.set(logPath, end);
        return modules.map(([path]) => path);
      });
      const [edited] = (loaded.length > 0 && atStart.find(([path, digest]) => digestOfFile(path) !== digest)) || [];
      if (edited) {
        throw new UsageError(
          `${relative('.', edited)} changed during the run, so later points would be of other code: undo that, or start afresh`,
        );
      }
      for (const path of loaded) if (!seen.has(path) && !isFromThisRun(path)) note(path);
      const found = unrecorded;
      unrecorded = {};
      return found;
    },
    changed: (recorded) => Object.keys(recorded).filter((name) => digestOfFile(resolve(base, name)) !== recorded[name]),
  };
}
