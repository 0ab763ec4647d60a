/** Lines of common measuring programs that hold figures but no assignments. A new program is one entry in the table. */
import { type Cell, textCell } from './cell.js';
import { quantityOf, splitQuantity } from './quantity.js';

/** A key, the figure as printed, and its unit where the figure lacks one. */
type Figure = [key: string, text: string | undefined, unit?: string];

/** A kind of line. */
export interface KnownLine {
  /** It is looked for only in a text that holds this, which costs other texts nothing and leaves them unchanged. */
  sign: string;
  pattern: RegExp;
  /** Gets the pattern's groups. */
  figures(groups: string[]): Figure[];
}

/** Real lines of these programs are shorter, and the patterns need not be quick on longer ones. */
const MOST_CHARACTERS = 400;

const N = String.raw`\d[\d.,]*`;
const line = (sign: string, source: string, figures: KnownLine['figures']): KnownLine => {
  return { sign, pattern: new RegExp(String.raw`^\s*${source}\s*$`), figures };
};

/** Figures named by their place in the line. */
const named = (names: string, texts: string[], unit?: string, prefix = ''): Figure[] =>
  names.split(',').map((name, i) => [prefix + name, texts[i], unit]);

/** The figures that a pattern with the groups `key` and `text` finds in the rest of a line. */
const pairs = (rest: string, pattern: RegExp, prefix = ''): Figure[] =>
  Array.from(rest.matchAll(pattern), ({ groups = {} }) => [prefix + groups.key, groups.text, groups.unit]);

const KNOWN_LINES: KnownLine[] = [
  // The shell's time, time -p, and GNU time
  line('\nsys', String.raw`(real|user|sys)\s+((?:\d+m)?${N}s?)`, ([key, text]) => [[key, text, 's']]),
  line(
    'maxresident)k',
    String.raw`(${N})user (${N})system ([\d:.]+)elapsed (?:(\d+%)|\?%)CPU .* (\d+)maxresident\)k`,
    (texts) => [...named('user,system,elapsed,CPU', texts, 's'), ['maxresident', texts[4], 'KiB']],
  ),
  line(')pagefaults', String.raw`(\d+)inputs\+(\d+)outputs \((\d+)major\+(\d+)minor\)pagefaults (\d+)swaps`, (texts) =>
    named('inputs,outputs,major pagefaults,minor pagefaults,swaps', texts),
  ),
  // perf stat
  line(
    'seconds time elapsed',
    String.raw`(${N})(?: \+- ${N})? seconds (time elapsed|user|sys)(?: +\(.*)?`,
    ([text, key]) => [[key, text, 's']],
  ),
  line(
    'Performance counter stats',
    String.raw` (${N}) +(?:(msec|ns|Joules|MiB) +)?([A-Za-z][\w:./=,-]+)(?: +[#(].*)?`,
    ([text, unit, key]) => [[key, text, unit]],
  ),
  // go test -bench, cargo bench, Google Benchmark
  line('ns/op', String.raw`(Benchmark\S*)\s+\d+((?:\s+${N} \S+)+)`, ([name, rest]) =>
    pairs(rest, /(?<text>\S+) (?<key>(?<unit>\S+))/g, `${name} `),
  ),
  line('ns/iter', String.raw`test (\S+) +\.\.\. bench: +(${N}) ns/iter .*`, ([name, text]) => [
    [name, text.replaceAll(',', ''), 'ns/iter'],
  ]),
  line('  Iterations', String.raw`(\S+) +(${N} (?:[num]?s|%)) +(${N} (?:[num]?s|%)) +(\d+)(.*)`, ([name, ...texts]) => [
    ...named('Time,CPU,Iterations', texts, undefined, `${name} `),
    ...pairs(texts[3], /(?<key>[^\s=]+)=(?<text>\S+)/g, `${name} `),
  ]),
  // wrk
  line('Thread Stats', String.raw`(Latency|Req/Sec) +(${N}\w*) +(${N}\w*) +(${N}\w*) +${N}%`, ([name, ...texts]) =>
    named('Avg,Stdev,Max', texts, undefined, `${name} `),
  ),
  line('Latency Distribution', `(${N}%) +(${N}[a-z]+)`, ([share, text]) => [[`Latency ${share}`, text]]),
  line('Thread Stats', String.raw`(\d+) requests in (\S+), (\S+) read`, (texts) =>
    named('requests,duration,read', texts),
  ),
  // ab
  line(
    'Connection Times (ms)',
    String.raw`(Connect|Processing|Waiting|Total): +(\d+) +(\d+) +(${N}) +(\d+) +(\d+)`,
    ([name, ...texts]) => named('min,mean,sd,median,max', texts, 'ms', `${name} `),
  ),
  line('within a certain time (ms)', String.raw`(\d+%) +(\d+)(?: \(longest request\))?`, ([share, text]) => [
    [`served ${share}`, text, 'ms'],
  ]),
  // dd, openssl speed, sysbench memory
  line(' copied, ', String.raw`(\d+) bytes (?:\(.*\) )?copied, (\S+ s), (\S+ \S+)`, (texts) =>
    named('bytes,time,rate', texts),
  ),
  line('1000s of bytes per second', String.raw`([a-z][\w() -]*?)((?: +${N}k)+)`, ([name, rest]) =>
    rest
      .trim()
      .split(/k */)
      .slice(0, -1)
      .map((text, i, all) => [all.length > 1 ? `${name} ${i + 1}` : name, text, 'kB/s']),
  ),
  line(' transferred (', String.raw`(${N} \w+) transferred \((${N} \S+)\)`, (texts) =>
    named('transferred,transfer rate', texts),
  ),
  // pytest, unittest
  ...[' passed', ' failed'].map((sign) =>
    line(
      sign,
      String.raw`=* ?((?:\d+ [a-z]+, )*\d+ (?:passed|failed|skipped|deselected|x[a-z]+|warnings?|errors?)) in (${N}s)(?: \([\d:]+\))? ?=*`,
      ([counts, text]) => [...pairs(counts, /(?<text>\d+) (?<key>[a-z]+?)s?\b/g), ['duration', text]],
    ),
  ),
  line('\nRan ', String.raw`Ran (\d+) tests? in (${N}s)`, (texts) => named('tests,duration', texts)),
];

/** The kinds of line that a text may hold. */
export function knownLinesOf(text: string): KnownLine[] {
  return KNOWN_LINES.filter(({ sign }) => text.includes(sign));
}

/** The cells of a line of one of these kinds, or null. */
export function readKnownLine(text: string, kinds: readonly KnownLine[]): [key: string, cell: Cell][] | null {
  if (text.length > MOST_CHARACTERS) return null;
  for (const { pattern, figures } of kinds) {
    const groups = pattern.exec(text)?.slice(1);
    if (groups) return figures(groups).flatMap(([key, figure, unit]) => (figure ? [[key, cellOf(figure, unit)]] : []));
  }
  return null;
}

function cellOf(figure: string, impliedUnit = ''): Cell {
  const duration = splitQuantity(figure) ? null : quantityOf(textCell(figure), true);
  const [text, unit] = duration ? [String(duration.value), duration.unit] : (splitQuantity(figure) ?? [figure, '']);
  return { ...textCell(text), unit: unit || impliedUnit };
}
