import { buildSync } from 'esbuild';
import type { Browser, Page } from 'puppeteer-core';
import { requireRuntimes } from '../../src/node/load/find/runtimes.js';
import { launchBrowser } from '../../src/node/workers/browser-launch.js';
import { servePage } from '../../src/node/workers/page-server.js';
import type { InPage } from '../real/in-page.js';
import { type SoloStarter, startReference } from '../real/page-reference.js';
import { byCommand, type Limits, type Reader, tryReaders } from '../real/trial.js';
import type { Section } from './section.js';

declare const page: InPage;

/** Those of the same rows in Node. The time is the default cap for a browser, and a tenth. */
const LIMITS: Limits = {
  'sweepbench run': { 'ratio off, median %': 4, 'ratio off, 90th %': 10, 'ratio held %': 90, 's a point': 8.8 },
  'benchmark()': { 'ratio off, median %': 7, 'ratio off, 90th %': 20, 'ratio held %': 80 },
};

/** The renderer that has worked hardest, which in a browser with one page is that page's. */
async function rendererOf(browser: Browser): Promise<number> {
  const { processInfo } = await (await browser.target().createCDPSession()).send('SystemInfo.getProcessInfo');
  return processInfo.filter(({ type }) => type === 'renderer').sort((a, b) => b.cpuTime - a.cpuTime)[0].id;
}

/** Real packages in Chromium. Each tool gets a fresh browser and a cross-origin isolated page, with its finer clock. */
export const realInChromium: Section = async ({ runs, peers }) => {
  const [{ path }] = requireRuntimes(['chromium']);
  const { outputFiles } = buildSync({
    entryPoints: ['bench/real/in-page.ts'],
    bundle: true,
    format: 'esm',
    write: false,
  });
  const files = { '': '<!doctype html><script type="module" src="page.js"></script>', 'page.js': outputFiles[0].text };
  const server = await servePage(new Map(Object.entries(files)), new Map());

  async function open(): Promise<[Browser, Page]> {
    const browser = await launchBrowser('chromium', path);
    const tab = await browser.newPage();
    await tab.goto(server.url);
    return [browser, tab];
  }

  const solo: SoloStarter = async (suite, rival) => {
    const [browser, tab] = await open();
    await tab.evaluate((...names) => page.load(...names), suite, rival);
    const runFor = (lengthMs: number): Promise<number> => tab.evaluate((ms) => page.runFor(ms), lengthMs);
    await runFor(200);
    return { pid: await rendererOf(browser), runFor, stop: () => browser.close() };
  };

  const inPage =
    (tool: 'sweepbench' | 'tinybench'): Reader =>
    async (suite) => {
      const [browser, tab] = await open();
      return tab.evaluate((...names) => page.read(...names), tool, suite).finally(() => browser.close());
    };

  const readers = {
    'sweepbench run': byCommand(false, ['--runtime', 'chromium']),
    'benchmark()': inPage('sweepbench'),
    ...(peers && { tinybench: inPage('tinybench') }),
  };
  // A quick look needs no more than one browser for each rival's reference.
  const referenceOf = (suite: string) => startReference(suite, solo, runs > 1 ? undefined : 1);
  return tryReaders(readers, referenceOf, runs, LIMITS).finally(server.close);
};
