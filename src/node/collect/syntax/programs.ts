/** How common measuring programs print their figures. A new program is one entry in the table. */

/** A key, the figure as printed, and its unit where the figure lacks one. */
type Figure = [key: string, text: string | undefined, unit?: string];

/** One program's lines. The patterns see a line without the blanks around it. */
export interface Program {
  /** Its lines are looked for only in a text that matches this, so that other texts read as they would without it. */
  sign: RegExp;
  lines: [pattern: RegExp, figuresOf: (groups: string[], header: string) => Figure[]][];
  /** A line that names the figures below it. */
  header?: RegExp;
  /** Lines that look like figures, but only describe the run. */
  banners?: RegExp;
}

/** Figures that are named by their place in the line. */
function named(names: string, texts: string[], unit?: string, prefix = ''): Figure[] {
  return names.split(',').map((name, i) => [prefix + name, texts[i], unit]);
}

/** The figures that a pattern with the groups `key`, `text` and perhaps `unit` finds in the rest of a line. */
function pairs(rest: string, pattern: RegExp, prefix = ''): Figure[] {
  return Array.from(rest.matchAll(pattern), ({ groups = {} }) => [prefix + groups.key, groups.text, groups.unit]);
}

/** Takes out a locale's thousands separators. These programs never print exactly three decimals. */
const ungrouped = (text: string): string => text.replace(/[.,'’\s](?=\d{3}(?!\d))/g, '');

/** wrk and Google Benchmark count bytes in powers of 1024, but write `KB` or `M/s`. */
const binary = (text: string): string => text.replace(/([kKMGTP])(?:B|i?(?=\/s))/, '$1iB');

/** The programs, in the order they are tried. */
export const PROGRAMS: readonly Program[] = [
  // The shell's time, and time -p
  {
    sign: /\nuser\s+\d\S*\nsys\s+\d/,
    lines: [[/^(real|user|sys)\s+((?:\d+m)?\d[\d.,]*s?)$/, ([key, text]) => [[key, text, 's']]]],
  },
  // GNU time
  {
    sign: /maxresident\)k/,
    lines: [
      [
        /^([\d.]+)user ([\d.]+)system ([\d:.]+)elapsed (?:(\d+%)|\?%)CPU .* (\d+)maxresident\)k$/,
        (texts) => [...named('user,system,elapsed,CPU', texts, 's'), ['maxresident', texts[4], 'KiB']],
      ],
      [
        /^(\d+)inputs\+(\d+)outputs \((\d+)major\+(\d+)minor\)pagefaults (\d+)swaps$/,
        (texts) => named('inputs,outputs,major pagefaults,minor pagefaults,swaps', texts),
      ],
    ],
  },
  // perf stat
  {
    sign: /Performance counter stats/,
    lines: [
      [/^([\d.,]+)(?: \+- [\d.,]+)? seconds (time elapsed|user|sys)(?: +\(.*)?$/, ([text, key]) => [[key, text, 's']]],
      [
        /^(\d(?:[\d.,'’]|\s\d)*)(?: (msec|ns|Joules|MiB) +| {3,})([A-Za-z][\w:./=,-]+)(?: +[#(].*)?$/,
        ([text, unit, key]) => [[key, ungrouped(text), unit]],
      ],
    ],
  },
  // go test -bench
  {
    sign: /^Benchmark\S*\s+\d+\s+\d/m,
    banners: /^ok +\t/,
    lines: [
      [
        /^(Benchmark\S*)\s+\d+((?:\s+[\d.]+ \S+)+)$/,
        ([name, rest]) => pairs(rest, /(?<text>\S+) (?<key>(?<unit>\S+))/g, `${name} `),
      ],
    ],
  },
  // Google Benchmark
  {
    sign: /CPU {3}Iterations/,
    banners: /^(?:Run on \(|L\d \w+ \d)/,
    lines: [
      [
        /^(\S+) +([\d.]+ (?:[num]?s|%)) +([\d.]+ (?:[num]?s|%)) +(\d+)(.*)$/,
        ([name, ...texts]) => [
          ...named('Time,CPU,Iterations', texts, undefined, `${name} `),
          ...pairs(texts[3].replace(/bytes_per_second=\S+/, binary), /(?<key>[^\s=]+)=(?<text>\S+)/g, `${name} `),
        ],
      ],
    ],
  },
  // wrk
  {
    sign: /Thread Stats/,
    banners: /^(?:Running \S+ test @|\d+ threads and \d+ connections)/,
    lines: [
      [
        /^(Latency|Req\/Sec) +(\d\S*) +(\d\S*) +(\d\S*) +\S+%$/,
        ([name, ...texts]) => named('Avg,Stdev,Max', texts, undefined, `${name} `),
      ],
      [/^([\d.]+%) +([\d.]+[a-z]+)$/, ([share, text]) => [[`Latency ${share}`, text]]],
      [/^(\d+) requests in (\S+), (\S+) read$/, (texts) => named('requests,duration,read', texts.map(binary))],
      [/^(Transfer\/sec): +(\S+)$/, ([key, text]) => [[key, binary(text)]]],
    ],
  },
  // ab
  {
    sign: /Connection Times \(ms\)/,
    lines: [
      [
        /^(Connect|Processing|Waiting|Total): +(\d+) +(\d+) +([\d.]+) +(\d+) +(\d+)$/,
        ([name, ...texts]) => named('min,mean,sd,median,max', texts, 'ms', `${name} `),
      ],
      [/^(\d+%) +(\d+)(?: \(longest request\))?$/, ([share, text]) => [[`served ${share}`, text, 'ms']]],
    ],
  },
  // hyperfine
  {
    sign: /Range \(min … max\)/,
    lines: [[/^Range \(min … max\): +(\S+ \S+) … +(\S+ \S+) +(\d+) runs$/, (texts) => named('min,max,runs', texts)]],
  },
  // dd
  {
    sign: / copied, /,
    lines: [[/^(\d+) bytes (?:\(.*\) )?copied, (\S+ s), (\S+ \S+)$/, (texts) => named('bytes,time,rate', texts)]],
  },
  // openssl speed
  {
    sign: /1000s of bytes per second/,
    header: /^type +\d+ bytes/,
    banners: /^The 'numbers' are/,
    lines: [
      [
        /^Doing (\S+) .* on (\d+) size blocks: (\d+) /,
        ([name, size, text]) => [[`${name} ${size} bytes blocks`, text]],
      ],
      [
        /^(\S.*?)((?: +[\d.]+k)+)$/,
        ([name, rest], header) =>
          named(`${header.match(/\d+ bytes/g) ?? 'rate'}`, rest.match(/[\d.]+/g) ?? [], 'kB/s', `${name} `),
      ],
    ],
  },
  // fio, whose figures are assignments
  { sign: /ioengine=/, lines: [], banners: /: Laying out IO files? \(/ },
  // sysbench memory
  {
    sign: / transferred \(/,
    lines: [[/^([\d.]+ \w+) transferred \(([\d.]+ \S+)\)$/, (texts) => named('transferred,transfer rate', texts)]],
  },
  // pytest
  {
    sign: /\d (?:passed|failed)(?:, \d+ [a-z]+)* in \d/,
    banners: /\[ *\d+%\]$/,
    lines: [
      [
        /^=* ?((?:\d+ [a-z]+, )*\d+ (?:passed|failed|skipped|deselected|x[a-z]+|warnings?|errors?)) in ([\d.]+s)(?: \([\d:]+\))? ?=*$/,
        ([counts, text]) => [...pairs(counts, /(?<text>\d+) (?<key>[a-z]+?)s?\b/g), ['duration', text]],
      ],
    ],
  },
  // unittest
  { sign: /-\nRan /, lines: [[/^Ran (\d+) tests? in ([\d.]+s)$/, (texts) => named('tests,duration', texts)]] },
];
