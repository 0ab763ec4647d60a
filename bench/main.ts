// npm run bench -- [section...] [--runs N] [--no-peers]: prints Markdown tables, and which targets are met.
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { ACCURACY } from './sections/accuracy.js';
import { browserProbes } from './sections/browser-probes.js';
import { browsers } from './sections/browsers.js';
import { COMMANDS } from './sections/commands.js';
import { concurrency } from './sections/concurrency.js';
import { findings } from './sections/findings.js';
import { firstCalls } from './sections/first-calls.js';
import { gate } from './sections/gate.js';
import { history } from './sections/history.js';
import { laws, otherLaws } from './sections/laws.js';
import { loading } from './sections/loading.js';
import { profile } from './sections/profile.js';
import { real } from './sections/real.js';
import { realInChromium } from './sections/real-in-chromium.js';
import { rules, rulesOnLoops } from './sections/rules.js';
import type { Findings, Section } from './sections/section.js';
import { SPEED } from './sections/speed.js';

const SECTIONS: Record<string, Section> = {
  real,
  ...ACCURACY,
  browsers,
  'browser-probes': browserProbes,
  'real-chromium': realInChromium,
  rules,
  'rules-loops': rulesOnLoops,
  loading,
  'first-calls': firstCalls,
  concurrency,
  laws,
  'laws-other': otherLaws,
  findings,
  ...SPEED,
  gate,
  history,
  profile,
  ...COMMANDS,
};

function cell(value: number | null | undefined): string {
  if (value == null) return '–';
  return Number.isInteger(value) || value >= 1000 ? value.toFixed(0) : value.toPrecision(3);
}

function render({ rows, targets }: Findings): string {
  const columns = Object.keys(Object.values(rows)[0]);
  const lines = [
    ['', ...columns],
    ['---', ...columns.map(() => '--:')],
  ];
  for (const [name, row] of Object.entries(rows)) lines.push([name, ...columns.map((column) => cell(row[column]))]);
  const verdicts = Object.entries(targets)
    .filter(([, met]) => met !== null)
    .map(([target, met]) => `- ${met ? 'met' : 'MISSED'}: ${target}\n`);
  return `${lines.map((cells) => `| ${cells.join(' | ')} |\n`).join('')}\n${verdicts.join('')}`;
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '5' }, 'no-peers': { type: 'boolean' } },
});
const effort = { runs: Number(values.runs), peers: !values['no-peers'] };
if (!(effort.runs >= 1) || positionals.some((name) => !Object.hasOwn(SECTIONS, name))) {
  console.error(
    `Usage: npm run bench -- [section...] [--runs N] [--no-peers]\nSections: ${Object.keys(SECTIONS).join(' ')}`,
  );
  process.exit(2);
}
console.log(
  `Node ${process.versions.node}, ${cpus()[0].model}, ${availableParallelism()} cores; medians of ${effort.runs} runs\n`,
);
for (const name of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) {
  console.log(`## ${name}\n\n${render(await SECTIONS[name](effort))}`);
}
