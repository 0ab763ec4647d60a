// In `list | while read x; do sweepbench exec ...; done`, our standard input is the loop's, and reading it would end
// the loop. Linux shows which of our ancestors have the same one; elsewhere there is no telling.
import { readFileSync, readlinkSync } from 'node:fs';
import { basename } from 'node:path';
import { statOf } from '../process-stat.js';

const SHELL = /^(?:ba|da|z|k|mk|a)?sh$|^fish$/;
const READS = /(?:^|[\s;&|({])read(?![\w./-])/;

/** Node is not among these, since npx and npm hand their input on. */
const INTERPRETER = /^(?:python|perl|ruby)[\d.]*$/;

/** A shell that only starts one command for its parent, as npx's does, has no use of its own for the input. */
function mayReadInput(pid: number): boolean {
  const program = basename(readlinkSync(`/proc/${pid}/exe`));
  if (!SHELL.test(program)) return INTERPRETER.test(program);
  const [, flag, script] = readFileSync(`/proc/${pid}/cmdline`, 'utf8').split('\0');
  return flag !== '-c' || READS.test(script);
}

/** Whether a script or loop that started this process has the same standard input, and may want to read on. */
export function isStdinShared(): boolean {
  try {
    const own = readlinkSync('/proc/self/fd/0');
    for (let pid = process.ppid; readlinkSync(`/proc/${pid}/fd/0`) === own; ) {
      if (mayReadInput(pid)) return true;
      pid = statOf(pid)?.parentPid ?? 0;
    }
  } catch {
    // Not Linux, or an ancestor is another user's.
  }
  return false;
}
