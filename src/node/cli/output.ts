import type { TableOptions } from '../../report/text/terminal.js';
import type { Result } from '../../result/result.js';
import { lock, refuseIfHeld } from '../files/lock.js';
import { renderResult } from '../files/render.js';
import { assertSavable, lockPathOf, save } from '../files/save.js';
import type { OutputFlags } from './options.js';
import { columnsError, withChosenRanks } from './presentation.js';

/** Whether standard output gets colours. */
export function wantsColor(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== '0' : process.stdout.isTTY === true && TERM !== 'dumb';
}

/** The colours and the width of standard output. `COLUMNS` comes first, and a pipe has no width of its own. */
export function terminalOptions(): TableOptions {
  const width = [Number(process.env.COLUMNS), process.stdout.columns].find((columns) => columns > 0);
  return { color: wantsColor(), width };
}

/** Refuses any `--save` path that cannot be written, or that another command is writing, and locks the others. */
export async function checkSaves({ save: paths = [] }: OutputFlags): Promise<void> {
  for (const path of paths) await assertSavable(path);
  const locked = new Set<string>();
  for (const path of paths) {
    const lockPath = lockPathOf(path);
    if (!locked.has(lockPath)) await lock(lockPath, path);
    // Only now is it certain that the folder exists, and so has a real path.
    locked.add(lockPathOf(path));
  }
}

/** As `checkSaves`, but locks nothing. For a command that keeps no journal: it writes each file whole, in one step. */
export async function checkSavesUnlocked({ save: paths = [] }: OutputFlags): Promise<void> {
  for (const path of paths) {
    await assertSavable(path);
    await refuseIfHeld(lockPathOf(path), path);
  }
}

/** Writes every file and then prints. A file that cannot be written stops neither the others nor the printing. */
export async function writeAll(
  flags: OutputFlags,
  write: (path: string) => Promise<void>,
  render: () => Promise<string>,
): Promise<void> {
  const failures: unknown[] = [];
  for (const path of flags.save ?? []) await write(path).catch((error) => failures.push(error));
  process.stdout.write(await render());
  if (failures.length > 0) throw failures[0];
  if (flags.save) process.stderr.write(`Saved ${flags.save.join(', ')}\n`);
}

/** Saves and prints a result. */
export async function saveAndPrint(measured: Result, flags: OutputFlags): Promise<void> {
  const result = withChosenRanks(measured, flags);
  // Only now are the metrics known. A slip in a name must not cost what was measured, so it is reported last.
  const error = columnsError(result, flags);
  const columns = error ? undefined : flags.columns;
  await writeAll(
    flags,
    (path) => save(result, path, { columns }),
    () => renderResult(result, flags.format, { ...terminalOptions(), columns }),
  );
  if (error && result.complete) throw error;
}

/** The exit status for a result that was just measured: 1 where a point failed. */
export function statusOf(result: Result): number {
  return result.points.every((point) => point.status === 'ok') ? 0 : 1;
}
