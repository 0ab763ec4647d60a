import { soloInNode, startReference } from '../real/reference.js';
import { byCommand, type Limits, outputOf, type Reader, tryReaders } from '../real/trial.js';
import { TOOLS, type ToolName } from '../tools.js';
import type { Section } from './section.js';

function inProcess(tool: ToolName, noisy = false): Reader {
  return (suite, run) =>
    JSON.parse(outputOf([...TOOLS[tool].flags, 'build/bench/real/once.js', tool, suite], noisy ? run : undefined));
}

const LIMITS: Limits = {
  'sweepbench run': {
    'ratio off, median %': 4,
    'ratio off, 90th %': 10,
    'ratio held %': 90,
    'margin %': 10,
    'warned %': 10,
    's a point': 4,
  },
  'sweepbench run, noisy': { 'ratio off, median %': 6, 'ratio off, 90th %': 15, 'ratio held %': 90 },
  'benchmark()': {
    'ratio off, median %': 7,
    'ratio off, 90th %': 20,
    'ratio held %': 80,
    'warned %': 10,
    's a point': 2.5,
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
  return tryReaders(readers, (suite) => startReference(suite, soloInNode), runs, LIMITS);
};
