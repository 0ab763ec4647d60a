import type { Result } from '../../result/result.js';
import { renderResult } from '../files/render.js';
import { assertSavable, save } from '../files/save.js';
import type { OutputFlags } from './options.js';

/** Whether standard output gets colours. */
export function wantsColor(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== '0' : process.stdout.isTTY === true && TERM !== 'dumb';
}

/** Refuses any `--save` path that cannot be written. */
export async function checkSaves(flags: OutputFlags): Promise<void> {
  for (const path of flags.save ?? []) await assertSavable(path);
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
export function deliver(result: Result, flags: OutputFlags): Promise<void> {
  return writeAll(
    flags,
    (path) => save(result, path),
    () => renderResult(result, flags.format, { color: wantsColor() }),
  );
}

/** The exit status for a result that was just measured: 1 where a point failed. */
export function statusOf(result: Result): number {
  return result.points.every((point) => point.status === 'ok') ? 0 : 1;
}
