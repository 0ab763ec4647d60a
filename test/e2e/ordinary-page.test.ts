import { readFileSync } from 'node:fs';
import { launch as launchPlain } from 'puppeteer-core';
import { expect, it, onTestFinished } from 'vitest';
import { findRuntime } from '../../src/node/load/find/runtimes.js';
import { describeInBrowser, launch, serve } from './browsers.js';
import { entry } from './installed.js';

const ISOLATED = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };

/** Runs a script that has the library as `library`, and returns what it resolves to. */
async function inPage(browser, headers, script) {
  const server = await serve({ '/': '<!doctype html>', '/index.js': readFileSync(entry('index.js')) }, headers);
  onTestFinished(server.close);
  const page = await browser.newPage();
  await page.goto(server.url, { timeout: 0 });
  return page.evaluate(`import('/index.js').then((library) => { ${script} })`);
}

const LEAK = `
  const kept = [];
  const wait = () => new Promise((resolve) => setTimeout(resolve, 1));
  return library.benchmarkWithRetained({
    runs: 2,
    agree: false,
    cases: {
      leaks: () => wait().then(() => kept.push(new Array(25000))),
      clean: () => wait().then(() => new Array(25000).length),
    },
  });`;

describeInBrowser('chromium', 'a page in Chromium', () => {
  it('reads retained on request where it is isolated, and says why not elsewhere', async () => {
    const browser = await launchPlain({
      executablePath: findRuntime('chromium'),
      pipe: true,
      timeout: 0,
      args: [
        ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
        '--disable-background-networking',
        '--disable-component-update',
        '--disable-domain-reliability',
        // This only spares the wait for a collection.
        '--enable-blink-features=ForceEagerMeasureMemory',
      ],
    });
    onTestFinished(() => browser.close());
    const { points, environments } = await inPage(browser, ISOLATED, LEAK);
    expect(points[0].memory.retained / 100_000).toBeCloseTo(1, 0);
    expect(points.map(({ warnings }) => warnings.some(({ code }) => code === 'leak'))).toEqual([true, false]);
    expect(points[1].memory).toEqual({ allocated: null, peak: null, retained: 0 });
    expect(environments[0].missing).not.toHaveProperty('retained');

    const plain = await inPage(browser, {}, LEAK);
    expect(plain.points[0]).toMatchObject({ status: 'ok', memory: null });
    expect(plain.environments[0].missing.retained).toContain('cross-origin isolated');
  });

  it('gives no allocation for calls that meet a collection, where only the flags are passed', async () => {
    const browser = await launch('chromium');
    onTestFinished(() => browser.close());
    const script = `return library.benchmark({ runs: 6, agree: false, cases: {
      garbage() { for (let i = 0; i < 24000; i++) globalThis.kept = new Array(1000); },
      little: () => (globalThis.kept = new Array(1000)).length,
    } });`;
    const [garbage, little] = (await inPage(browser, {}, script)).points;
    expect(garbage.memory.allocated).toBeNull();
    expect(little.memory.allocated).toBeGreaterThan(3900);
  });
});
