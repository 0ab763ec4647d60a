import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { describeInBrowser, launch } from './browsers.js';

describeInBrowser('chromium', 'the browser example', () => {
  let browser;
  let server;
  let url;

  beforeAll(async () => {
    server = spawn(process.execPath, ['examples/browser/serve.js', '0'], { stdio: ['ignore', 'pipe', 'inherit'] });
    url = String(await once(server.stdout, 'data')).trim();
    browser = await launch('chromium');
  });
  afterAll(async () => {
    server?.kill();
    await browser?.close();
  });

  /** Presses buttons in one go, waits for the report, and tells what the page showed. */
  async function play(...buttons) {
    const page = await browser.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => errors.push(message.text()));
    await page.goto(url);
    const seen = await page.evaluate(async (ids) => {
      const status = document.querySelector('#status');
      const statuses = [];
      await new Promise((resolve) => {
        new MutationObserver(() => {
          statuses.push(status.textContent);
          if (!document.querySelector('#run').disabled) resolve();
        }).observe(status, { childList: true });
        for (const id of ids) document.getElementById(id).click();
      });
      const report = document.querySelector('sweepbench-report').shadowRoot;
      const count = (selector) => report.querySelectorAll(selector).length;
      return {
        statuses,
        text: report.textContent,
        rows: count('tbody tr'),
        charts: count('.chart'),
        crossOriginIsolated,
      };
    }, buttons);
    await page.close();
    return { ...seen, errors };
  }

  it('shows progress, then draws the report of the whole sweep', async () => {
    const seen = await play('run');
    expect(seen.statuses[0]).toBe('0 of 18 points');
    expect(seen.statuses).toContainEqual(expect.stringMatching(/^9 of 18 points, about \d+ s left$/));
    expect(seen.statuses.at(-1)).toBe('Finished.');
    expect(seen).toMatchObject({ rows: 18, charts: 1, crossOriginIsolated: true, errors: [] });
  });

  it('can be stopped, and then reports that the result is incomplete', async () => {
    const seen = await play('run', 'stop');
    expect(seen.statuses.at(-1)).toBe('Stopped.');
    expect(seen.text).toContain('This result is incomplete');
    expect(seen.errors).toEqual([]);
  });
});
