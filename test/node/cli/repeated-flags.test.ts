import { Command } from 'commander';
import { afterEach, expect, it, vi } from 'vitest';
import { collectCommand } from '../../../src/node/cli/collect.js';
import { compareCommand } from '../../../src/node/cli/compare.js';
import { execCommand } from '../../../src/node/cli/exec.js';
import { mergeCommand } from '../../../src/node/cli/merge.js';
import { announceRepeatedFlags } from '../../../src/node/cli/repeated-flags.js';
import { reportCommand } from '../../../src/node/cli/report.js';
import { runCommand } from '../../../src/node/cli/run.js';

afterEach(() => vi.restoreAllMocks());

/** Parses a command line without acting on it. */
function parse(create, args) {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true).mockClear();
  const command = announceRepeatedFlags(
    create()
      .exitOverride()
      .action(() => {}),
  );
  command.parse([...args, 'operand'], { from: 'user' });
  return { said: write.mock.calls.join(''), values: command.opts() };
}

function validPair(option) {
  const accepts = (text) => {
    try {
      return option.parseArg?.(text, option.defaultValue) !== null;
    } catch {
      return false;
    }
  };
  const pairs = [
    option.argChoices ?? [],
    ['7', '9'],
    ['7%', '9%'],
    ['1/7', '1/9'],
    ['a=7', 'b=9'],
    ['(?<a>7)', '(?<b>9)'],
  ];
  return pairs.find((pair) => pair.length > 1 && pair.every(accepts));
}

it.each([runCommand, execCommand, collectCommand, compareCommand, reportCommand, mergeCommand])(
  'every flag of %o either keeps a repeated value or says that it drops it',
  (create) => {
    for (const option of create().options.filter(({ required }) => required)) {
      const [first, second] = validPair(option);
      const twice = parse(create, [option.long, first, option.long, second]);
      const last = parse(create, [option.long, second]);
      const isDropped = JSON.stringify(twice.values) === JSON.stringify(last.values);
      expect([option.long, twice.said.includes(`replaces ${option.long} `), last.said]).toEqual([
        option.long,
        isDropped,
        '',
      ]);
    }
  },
);

it('knows a flag by any of its names, a switch by its opposite, and -p by its parameter', () => {
  expect(parse(execCommand, ['-o', 'a', '--output-dir=b c']).said).toContain(
    "--output-dir 'b c' replaces --output-dir a.",
  );
  expect(parse(runCommand, ['--isolate', '--no-isolate']).said).toContain('--no-isolate replaces --isolate.');
  expect(parse(runCommand, ['-p', 'n=1', '-p', 'm=1', '-p', 'n=2']).said).toContain('n=2 replaces --param n=1.');
});

it('says nothing where nothing is dropped', () => {
  expect(
    parse(() => new Command().argument('<x>').option('--a <x>').option('-v'), ['--a', '1', '--a', '1', '-vv']).said,
  ).toBe('');
});
