import { UsageError } from '../usage-error.js';
import { contextAfter, type ShellContext } from './shell-context.js';

/** Text in which no shell sees an operator, a quote, a glob or an expansion. */
const PLAIN = /^[\p{L}\p{N}_@%+=:,./-]+$/u;

/** bash runs the `$(x)` in `a[$(x)]` wherever it takes the text for a number or a name, however that was quoted. */
const ACTIVE_SUBSCRIPT = /\[.*[$`]/s;
const EVALUATES_SUBSCRIPTS = /\[\[|\(\(|\$\[|\w\[|\$\{!|\$\{[\w@*]+:[^-=?+]/;

/** The builtins that do so too. `declare -a` also runs what stands in a quoted `( )`. */
const ACTIVE_LIST = /^\(.*(?:[$`]|[<>]\()/s;
const EVALUATING_BUILTIN =
  /(?:^|[\s;&|(`])(?:(?:declare|typeset|local|readonly|export)(?:\s+[-+]\w+)*\s+-\w*[inaA]\w*|let|integer|unset|(?:printf|test|\[)\s+-v)\s/;

/** The places where text cannot be quoted for certain. */
const PLACES: Record<Exclude<ShellContext['kind'], 'bare' | 'single' | 'double'>, string> = {
  arithmetic: 'in arithmetic, which takes only numbers',
  backticks: 'between backticks; write $( ) instead',
  comment: 'in a comment',
  'dollar-single': "within $' '; use plain quotes",
  escape: 'after a backslash',
  expansion: 'within a parameter expansion; assign it to a variable first',
  'here-document': 'in a here-document; assign it to a variable first',
  unknown: 'after syntax that shells read differently; assign it to a variable at the start of the command',
};

/**
 * Adds a value to the first part of a command so that the program receives it as text. `pattern` is the whole of what
 * the user wrote, and `next` the text after the value. Throws a `UsageError` where no quoting is certain to do that.
 */
export function appendValue(command: string, value: string, next: string, pattern: string): string {
  const context = contextAfter(command);
  const refuse = (place: string): never => {
    throw new UsageError(`cannot pass the value ${JSON.stringify(value)} safely in ${pattern}: it stands ${place}`);
  };
  if (ACTIVE_SUBSCRIPT.test(value) && EVALUATES_SUBSCRIPTS.test(pattern)) {
    refuse('in a command with [[ ]], arithmetic or an array, where bash would evaluate its brackets');
  }
  if ((ACTIVE_SUBSCRIPT.test(value) || ACTIVE_LIST.test(value)) && EVALUATING_BUILTIN.test(pattern)) {
    refuse('in a command with declare -i, let or a like builtin, where bash would evaluate its brackets');
  }
  if (context.kind === 'single') return command + withinSingleQuotes(value);
  if (endsInDollar(command)) refuse('after a $');
  if (context.kind === 'double') return command + (endsInName(command) ? '""' : '') + value.replace(/[\\$`"]/g, '\\$&');
  if (context.kind === 'bare') {
    // Unquoted, it would lengthen `$name`, name a user after `~`, be split by `{a,b}`, or be the 2 of `2>`.
    const joins = endsInName(command) || /~$|\{[^\s}]*$/.test(command) || /^[<>]/.test(next);
    return command + (joins ? `'${withinSingleQuotes(value)}'` : quoted(value));
  }
  if (!isInert(value, context)) refuse(PLACES[context.kind]);
  return endsInName(command) ? refuse('straight after a variable; put braces around its name') : command + value;
}

/** A word that a POSIX shell reads as exactly this text. */
export function quoted(text: string): string {
  return PLAIN.test(text) ? text : `'${withinSingleQuotes(text)}'`;
}

function withinSingleQuotes(value: string): string {
  return value.replaceAll("'", "'\\''");
}

function isInert(value: string, context: ShellContext): boolean {
  if (context.kind === 'arithmetic') return /^[+-]?(0x[\da-f]+|\d+(\.\d+)?)$/i.test(value);
  if (context.kind === 'here-document' && context.delimiters.some((word) => word.includes(value))) return false;
  return context.kind !== 'escape' && PLAIN.test(value);
}

function endsInDollar(command: string): boolean {
  return /(?<!\\)(\\\\)*(?<!\$)(\$\$)*\$$/.test(command);
}

function endsInName(command: string): boolean {
  return /\$[A-Za-z_]\w*$/.test(command);
}
