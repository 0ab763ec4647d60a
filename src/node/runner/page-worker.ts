import { once } from 'node:events';
import { mkdtempSync, readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Browser } from 'puppeteer-core';
import { UsageError } from '../usage-error.js';
import { launchBrowser } from './browser-launch.js';
import type { Worker, WorkerSetup } from './launch.js';
import { servePage } from './page-server.js';
import type { Mark, Request } from './protocol.js';
import { adoptProcessGroup } from './reaper.js';

const PAGE =
  '<!doctype html><title>sweepbench</title><link rel="icon" href="data:,"><body><script type="module" src="worker.js"></script>';

/** Starts a browser with a worker in its page. */
export async function startPage(name: 'chromium' | 'firefox', setup: WorkerSetup): Promise<Worker> {
  const profile = mkdtempSync(join(setup.folder, 'profile-'));
  const browser = await launchBrowser(name, setup.path, profile).catch((cause: Error) => {
    throw cause instanceof UsageError
      ? cause
      : new UsageError(`${name} could not be started: ${cause.message}`, { cause });
  });
  const child = browser.process();
  const killGroup = child?.pid ? adoptProcessGroup(child.pid) : undefined;
  const exited = child && once(child, 'exit');

  let mark: Mark | null = null;
  const bundles = setup.bundles.map((_, i) => `./bench-${i}.js`);
  const server = await servePage(
    new Map<string, string | Uint8Array>([
      ['', PAGE],
      ['worker.js', readFileSync(new URL('./worker-page.js', import.meta.url))],
      ...setup.bundles.map((path, i) => [bundles[i].slice(2), readFileSync(path)] as const),
    ]),
    new Map<string, (body: unknown) => unknown>([
      ['ask', async (request) => ({ ...(await setup.answer(request as Request)), bundles })],
      [
        'mark',
        (sent) => {
          mark = sent as Mark;
        },
      ],
    ]),
  );
  browser.on('disconnected', () => setup.died('the browser crashed'));
  openPage(browser, server.url, setup).catch((error: Error) =>
    setup.died(`the page could not be opened: ${error.message}`),
  );

  return {
    lastMark: () => mark,
    async kill() {
      // A page in an endless loop would never agree to close, and its profile is thrown away anyhow.
      killGroup?.();
      await exited;
      await browser.disconnect().catch(() => {});
      server.close();
      await rm(profile, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

async function openPage(browser: Browser, url: string, { log, died }: WorkerSetup): Promise<void> {
  const page = await browser.newPage();
  page.on('console', (message) => log(`${message.text()}\n`));
  page.on('pageerror', (error) => log(`Page error: ${(error as Error)?.message ?? error}\n`));
  page.on('error', () => died('the tab crashed, perhaps for lack of memory'));
  page.on('dialog', (dialog) => dialog.dismiss().catch(() => {}));
  // Not `goto`, which waits for events that a page busy measuring may never send.
  await page.evaluate((address) => void setTimeout(() => location.assign(address)), url);
}
