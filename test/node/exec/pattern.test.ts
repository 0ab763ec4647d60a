import { describe, expect, it } from 'vitest';
import { expandSets, parsePattern } from '../../../src/node/exec/pattern.js';

describe('sets in a pattern', () => {
  it.each([
    ['s --seed=range(2) [a,b]', ['s --seed=0 a', 's --seed=0 b', 's --seed=1 a', 's --seed=1 b']],
    ['s [ a , b c ]', ['s a', 's b c']],
    ['[ gcc, clang ] x.c', ['gcc x.c', 'clang x.c']],
    ['s [,-v]', ['s ', 's -v']],
    ['s [one]', ['s one']],
    ['s []', []],
    ['s [007,1.10]', ['s 007', 's 1.10']],
    ['s ["a,b", c]', ['s "a,b"', 's c']],
    ['s [a\\,b,c\\]]', ['s a,b', 's c]']],
    ['s "[a,b]"', ['s "a"', 's "b"']],
    ['-w node[1,2]', ['-w node1', '-w node2']],
    ['s range(5, 0, -2)', ['s 5', 's 3', 's 1']],
    ['s range(0.2,0.5,0.1)', ['s 0.2', 's 0.3', 's 0.4']],
    ['s linspace(0,1,3)', ['s 0', 's 0.5', 's 1']],
    ['s logspace(1,2,2)', ['s 10', 's 100']],
    ['s logrange(3)', ['s 1', 's 2', 's 4']],
    ['s [1,2][1,2]', ['s 11', 's 12', 's 21', 's 22']],
    ['V=[1,2]; s $V $V', ['V=1; s $V $V', 'V=2; s $V $V']],
    ['[ -f [a,b] ] && s', ['[ -f a ] && s', '[ -f b ] && s']],
    ['[[ [1,2] == 1 ]]', ['[[ 1 == 1 ]]', '[[ 2 == 1 ]]']],
    ['s \\[a,b\\] \\range(2)', ['s [a,b] range(2)']],
    ["grep '\\\\[a,b'", ["grep '\\[a,b'"]],
  ])('expands %s', (pattern, commands) => {
    expect(expandSets(pattern)).toEqual(commands);
  });

  it.each([
    '[ -f x ] && s',
    'if [ "$a" = 1,2 ]; then s; fi',
    '[[ $a == b,c ]]',
    `s $\{a[0]} $\{#a[@]} $[1+2]`,
    'a[0]=1',
    'wc *.[ch]',
    '[[ $a =~ ^[abc]+$ ]]',
    'ls x[0-9] [[:upper:]]* [!a]*',
    "jq '.[] | .a[0]'",
    'python -c "xrange(3); range(n)"',
    "printf 'a\\n' \\; [unclosed",
  ])('leaves %s alone', (pattern) => {
    expect(expandSets(pattern)).toEqual([pattern]);
  });

  it('takes other list delimiters, of any length', () => {
    expect(expandSets('s [a,b] <<1,2>>', { left: '<<', right: '>>' })).toEqual(['s [a,b] 1', 's [a,b] 2']);
  });

  it('names a set after the flag or variable before it, and never gives a name twice', () => {
    const { sets } = parsePattern('N=[1,2] s --seed=range(2) --mode "[a,b]" -j[1,2] [a,b] --mode [c,d] [e,f]');
    expect(sets.map(({ name }) => name)).toEqual(['N', 'seed', 'mode', 'j', 'p0', 'mode_2', 'p1']);
  });

  it.each([
    ['s range(1,x)', 'must have numbers'],
    ['s range(3', 'no closing bracket'],
    ['s range(0,3,0)', 'step must not be 0 in range(0, 3, 0)'],
    ['s [range(3),9]', 'sets do not nest'],
    ['s fromfile(no/such/file)', 'cannot read no/such/file'],
  ])('refuses %s', (pattern, cause) => {
    expect(() => expandSets(pattern)).toThrow(cause);
  });
});
