import { referenceInNode } from '../real/reference.js';
import { byCommand, type Limits, outputOf, type Reader, tryReaders } from '../real/trial.js';
import { TOOLS, type ToolName } from '../tools.js';
import type { Section } from './section.js';

function inProcess(tool: ToolName, noisy = false): Reader {
  return (suite, run) =>
    JSON.parse(outputOf([...TOOLS[tool].flags, 'build/bench/real/once.js', tool, suite], noisy ? run : undefined));
}

const HELD = { 'rerun held %': 90, 'ratio held %': 90 };

const LIMITS: Limits = {
  'sweepbench run': {
    'time off, median %': 7,
    'rerun off, median %': 7,
    'rerun off, 90th %': 20,
    'ratio off, median %': 3.5,
    'ratio off, 90th %': 10,
    ...HELD,
    'margin %': 12,
    'warned %': 10,
    's a point': 3.5,
  },
  'sweepbench run, noisy': {
    'time off, median %': 12,
    'rerun off, median %': 10,
    'ratio off, median %': 6,
    'ratio off, 90th %': 18,
    ...HELD,
  },
  'benchmark()': {
    'time off, median %': 10,
    'rerun off, median %': 10,
    'rerun off, 90th %': 30,
    'ratio off, median %': 6,
    'ratio off, 90th %': 17,
    ...HELD,
    'margin %': 15,
    'warned %': 10,
    's a point': 2,
  },
};

/** Real packages in Node. */
export const real: Section = async ({ runs, peers }) => {
  const readers: Record<string, Reader> = {
    'sweepbench run': byCommand(false),
    'sweepbench run, noisy': byCommand(true),
    'benchmark()': inProcess('sweepbench'),
    ...(peers && {
      tinybench: inProcess('tinybench'),
      'tinybench, noisy': inProcess('tinybench', true),
      mitata: inProcess('mitata'),
    }),
  };
  return tryReaders(readers, (suite) => referenceInNode(suite, runs > 1 ? 4 : 1), runs, LIMITS);
};
