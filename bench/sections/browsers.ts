import { buildSync } from 'esbuild';
import { requireRuntimes } from '../../src/node/load/find/runtimes.js';
import { launchBrowser } from '../../src/node/workers/browser-launch.js';
import { inTurns } from '../processes.js';
import type { Score } from '../scenarios/scoring.js';
import type { Section } from './section.js';

const PAGE = `
  import { SCENARIOS } from './bench/scenarios/scenarios.ts';
  import { readWithSweepbench } from './bench/scenarios/sweepbench.ts';
  globalThis.score = async () => {
    const startMs = performance.now();
    const readings = await readWithSweepbench(SCENARIOS.ladder);
    return { seconds: (performance.now() - startMs) / 1000, ...SCENARIOS.ladder.score(readings) };
  };`;

/** The ladder in a plain page, whose clock moves in steps of 100 µs in Chromium and 1 ms in Firefox. */
export const browsers: Section = async ({ runs }) => {
  const [script] = buildSync({ stdin: { contents: PAGE, resolveDir: '.' }, bundle: true, write: false }).outputFiles;
  const inPage = (name: 'chromium' | 'firefox') => async (): Promise<Score> => {
    const browser = await launchBrowser(name, requireRuntimes([name])[0].path);
    try {
      const page = await browser.newPage();
      await page.addScriptTag({ content: script.text });
      return (await page.evaluate('score()')) as Score;
    } finally {
      await browser.close();
    }
  };
  return { rows: await inTurns(runs, { chromium: inPage('chromium'), firefox: inPage('firefox') }), targets: {} };
};
