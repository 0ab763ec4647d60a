import { spawnSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import { describe, expect, it } from 'vitest';
import { fillPattern, parsePattern } from '../../../src/node/exec/pattern.js';
import { findExecutable } from '../../../src/node/load/find/runtimes.js';

const SHELLS = ['sh', 'bash', 'zsh', 'ksh'].filter((name) => findExecutable([name]));

const AWKWARD = [
  '; echo ran',
  '$(echo ran)',
  '`echo ran`',
  `it's "so"`,
  "'; echo ran; '",
  'back\\slash\\',
  'two\nlines',
  '*  ~ #x {a,b} $HOME )',
  '{v} [1,2] range(2)',
  'größe',
  '007',
];

function fill(source: string, v: string, raw = false): string {
  return fillPattern(parsePattern(source, { named: [{ name: 'v', values: [v], isShellText: false }] }), { v }, raw);
}

describe.each(SHELLS)('a value under %s', (shell) => {
  const printed = (command: string): string =>
    spawnSync(shell, ['-c', command], { encoding: 'utf8', cwd: tmpdir() }).stdout;

  it.each([
    "printf '<%s>' {v}",
    "printf %s '<{v}>'",
    'printf %s "<{v}>"',
    `printf %s "<$(printf %s {v})>"`,
    `printf %s "<$(printf %s "{v}")>"`,
    `printf %s "<$( (:); printf %s '{v}')>"`,
    `x={v}; printf %s "<$x>"`,
    `e=; printf %s "<$e{v}>"`,
    `e=; printf '<%s>' $e{v}`,
    `: \\" \\' "'" '"' $((1 << (2))) \`: "x"\` $\{e:-"}"}; printf '<%s>' {v}`,
    `# it's a comment\nprintf '<%s>' {v}`,
    `: <<-'END'\nit's\n\tEND\nprintf '<%s>' {v}`,
    `case a in a) printf '<%s>' {v};; esac`,
  ])('arrives as text in %j', (source) => {
    const script = AWKWARD.map((value) => fill(source, value)).join('\n');
    expect(printed(script)).toBe(AWKWARD.map((value) => `<${value}>`).join(''));
  });

  it('may be a number in arithmetic, backticks, an expansion or a here-document', () => {
    expect(printed(fill(`echo $(({v} + 1)) \`echo {v}\` $\{e:-{v}}; cat <<END\n{v}\nEND`, '41'))).toBe(
      '42 41 41\n41\n',
    );
  });

  it('is not taken for the number of a file descriptor', () => {
    expect(printed(fill('echo {v}>&1', '2'))).toBe('2\n');
  });

  it('follows an escaped backslash, and is not replaced after a single one', () => {
    expect(printed(fill(`printf '%s|' \\\\{v} '\\{v}'`, 'a; b'))).toBe('\\a; b|{v}|');
  });
});

describe('a value that cannot be quoted for certain', () => {
  it.each([
    ['echo $(( {v} ))', 'x', 'arithmetic'],
    ['(( "{v}" ))', 'a b', 'arithmetic'],
    ['echo `echo {v}`', 'a; b', 'backticks'],
    ['cat <<END\n{v}\nEND', '$(x)', 'here-document'],
    ['cat <<END\nE{v}\nEND', 'ND', 'here-document'],
    [`echo $\{e:-{v}}`, 'a}; b', 'expansion'],
    ["echo $'{v}'", "a'", "$' '"],
    ['echo # {v}', 'a\nb', 'comment'],
    ['echo "$(case a in a) echo {v};; esac)"', '; b', 'read differently'],
    ['[[ {v} -eq 1 ]]', 'a[$(b)]', 'evaluate its brackets'],
    ['declare -i n={v}', 'a[$(b)]', 'declare -i'],
    ['f() { local -r -i n; n={v}; }; f', 'a[`b`]', 'declare -i'],
    ['typeset -n r={v}; echo $r', 'a[$(b)]', 'declare -i'],
    ['declare -a list={v}', '($(b))', 'declare -i'],
    ['let n={v}', 'a[$(b)]', 'declare -i'],
    ['printf -v {v} 1', 'a[$(b)]', 'declare -i'],
    [`n={v}; echo $\{PATH:n}`, 'a[$(b)]', 'evaluate its brackets'],
    [`n={v}; echo $\{!n}`, 'a[$(b)]', 'evaluate its brackets'],
    ['echo "[$,a]{v}"', '(b)', 'after a $'],
  ])('is refused in %j', (source, value, cause) => {
    const pattern = parsePattern(source, { named: [{ name: 'v', values: [value], isShellText: false }] });
    expect(() => fillPattern(pattern, { v: value, p0: '$' })).toThrow(cause);
  });
});

it('passes a number to declare -i, and any text to a plain declare', () => {
  expect(fill('declare -i n={v}', '7')).toBe('declare -i n=7');
  expect(fill('declare n={v}', 'a[$(b)]')).toBe("declare n='a[$(b)]'");
});

it('pastes raw values in as they are', () => {
  expect(fill('cc {v}', '-O2 -g', true)).toBe('cc -O2 -g');
});
