// Which programs a shell command starts, as far as its text shows. A name that is missed goes unchecked, and one that
// is no file is passed over, so this may be rough where the quoting of values may not.
import { basename } from 'node:path';

const WORD_OR_SEPARATOR = /(?:[^\s'"\\;&|()`<>]|\\.|'[^']*'|"(?:[^"\\]|\\.)*")+|[<>]+[&|]?|[;&|()`\n]/gs;
const SEPARATOR = /^[;&|()`\n]$/;

/** What may stand before a program: keywords, programs that start another, assignments, and their flags and numbers. */
const BEFORE_PROGRAM =
  /^(?:[!{]|if|then|elif|else|while|until|do|exec|command|(?:\S*\/)?(?:env|time|timeout|nice|nohup|stdbuf|taskset|numactl|chrt|ionice|sudo|srun|mpirun|mpiexec|valgrind)|\w+=.*|-.*|\d[\d.,x-]*[smhd]?)$/s;

/** Programs whose first operand is the real program. */
const INTERPRETER =
  /^(?:(?:ba|da|z|k)?sh|node|deno|bun|tsx|python[\d.]*|pypy[\d.]*|ruby|perl|php|lua[\d.]*|luajit|julia|Rscript|java)$/;

/** An interpreter's flags after which come code or a module's name, and no script. */
const TAKES_CODE = /^(?:-[cemp]|--eval|--print)$/;

/** A program, by a path or by a name to look for on PATH. */
export interface ProgramName {
  name: string;
  /** Whether anything comes before it in the command, and so might have built it. */
  follows: boolean;
}

function unquoted(word: string): string {
  return word.replace(/\\(.)|'([^']*)'|"((?:[^"\\]|\\.)*)"/gs, '$1$2$3');
}

function simpleCommands(command: string): string[][] {
  const commands: string[][] = [[]];
  let redirected = false;
  for (const [token] of command.matchAll(WORD_OR_SEPARATOR)) {
    if (SEPARATOR.test(token)) commands.push([]);
    else if (!redirected && !/^[<>]/.test(token)) commands.at(-1)?.push(unquoted(token));
    redirected = /^[<>]/.test(token);
  }
  return commands.map((words) => words.slice(skipped(words))).filter((words) => words.length > 0);
}

function skipped(words: string[]): number {
  const first = words.findIndex((word) => !BEFORE_PROGRAM.test(word));
  return first < 0 ? words.length : first;
}

function scriptOf([program, ...args]: string[]): string[] {
  if (!INTERPRETER.test(basename(program))) return [];
  const operand = args.find((word) => TAKES_CODE.test(word) || !/^(?:-.*|run)$/s.test(word));
  if (operand === undefined || TAKES_CODE.test(operand)) return [];
  return [operand.includes('/') ? operand : `./${operand}`];
}

/** The programs of a command, and the scripts that it gives to interpreters. */
export function programNames(command: string): ProgramName[] {
  return simpleCommands(command).flatMap((words, i) =>
    [words[0], ...scriptOf(words)].map((name) => ({ name, follows: i > 0 })),
  );
}
