import { measureCollect } from '../collect.js';
import { measureExec } from '../exec.js';
import { inTurns } from '../processes.js';
import { measureReport } from '../report.js';
import { figure, type Section } from './section.js';
import { shards } from './shards.js';

export const COMMANDS: Record<string, Section> = {
  async exec() {
    const found = await measureExec();
    const rows = found.map(({ command, hyperfineMs, sweepbenchMs }) => [
      `\`${command.replaceAll('|', '\\|')}\``,
      { 'hyperfine ms': hyperfineMs, 'sweepbench ms': sweepbenchMs },
    ]);
    const close = found.every(
      ({ hyperfineMs, sweepbenchMs }) => Math.abs(sweepbenchMs - hyperfineMs) <= Math.max(1, 0.03 * hyperfineMs),
    );
    return { rows: Object.fromEntries(rows), targets: { 'within 1 ms or 3% of hyperfine': close } };
  },
  async collect({ runs }) {
    const rows = await inTurns(runs, { seconds: measureCollect });
    const seconds = (name: string): number => figure(rows.seconds, name);
    return {
      rows,
      targets: {
        'small files in 5 s': seconds('10,000 small files') <= 5,
        'the log in 10 s': seconds('100 MB log') <= 10,
      },
    };
  },
  async report({ runs }) {
    const rows = await inTurns(runs, { chromium: measureReport });
    return { rows, targets: { 'opens within 3 s': figure(rows.chromium, 'openMs') <= 3000 } };
  },
  shards,
};
