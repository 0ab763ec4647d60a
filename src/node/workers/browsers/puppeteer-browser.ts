// Chromium and Firefox, driven by puppeteer-core.
import type { ChildProcess } from 'node:child_process';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { Browser, CDPSession, Page } from 'puppeteer-core';
import { launchBrowser } from '../browser-launch.js';
import { type AdoptedChild, adoptChild } from './adopted-child.js';
import { collectionLog } from './collection-log.js';
import { contentProcessCpu, devtoolsCpu } from './cpu-stamps.js';
import type { BrowserSetup, DrivenBrowser } from './driven-browser.js';
import { shortPathTo } from './short-path.js';

type Name = 'chromium' | 'firefox';

/** Launches a browser that cannot outlive the command, even one that is killed in the seconds that a launch takes. */
async function launchAdopted(
  name: Name,
  { path, folder, signal, profile }: BrowserSetup,
): Promise<{ browser: Browser; child: AdoptedChild }> {
  let child: AdoptedChild | undefined;
  const abort = (): void => void child?.kill();
  // Puppeteer hands over the process only once the browser is ready, but Node announces it at once.
  const adopt = (message: unknown): void => {
    const started = (message as { process: ChildProcess }).process;
    started.once('spawn', () => {
      if (!started.spawnargs.some((argument) => argument.includes(profile))) return;
      child = adoptChild(started);
      if (signal.aborted) abort();
    });
  };
  subscribe('child_process', adopt);
  signal.addEventListener('abort', abort);
  // A browser that is killed leaves its temporary files, so they go where they are swept up.
  const env = { ...process.env, TMPDIR: shortPathTo(folder) };
  try {
    return { browser: await launchBrowser(name, path, { userDataDir: profile, env }), child: child as AdoptedChild };
  } catch (cause) {
    await child?.kill();
    // Over a pipe, Puppeteer knows only that the browser hung up.
    throw new Error(child?.lastWords() || (cause as Error).message.trim(), { cause });
  } finally {
    unsubscribe('child_process', adopt);
    signal.removeEventListener('abort', abort);
  }
}

async function probesOf(page: Page): Promise<Pick<DrivenBrowser, 'abilities' | 'posts' | 'devtools'>> {
  const session = await page.createCDPSession();
  return {
    abilities: { cpuStamps: 'chromium', logsCollections: true },
    posts: { ...(await devtoolsCpu(session)), ...collectionLog(session) },
    devtools: (method, params) => session.send(method as Parameters<CDPSession['send']>[0], params as never),
  };
}

/** Starts a browser with one empty page. */
export async function startPuppeteerBrowser(name: Name, setup: BrowserSetup): Promise<DrivenBrowser> {
  const { browser, child } = await launchAdopted(name, setup);
  const abort = (): void => void child.kill();
  const kill = async (): Promise<void> => {
    // A page in an endless loop would never agree to close, and its profile is thrown away anyhow.
    await child.kill();
    await browser.disconnect().catch(() => {});
  };
  setup.signal.addEventListener('abort', abort);
  try {
    const page = await browser.newPage();
    return {
      ...(name === 'chromium' ? await probesOf(page) : contentProcessCpu(name, child.pid)),
      async open(url, { log, tabCrashed, browserCrashed }) {
        browser.on('disconnected', browserCrashed);
        page.on('console', (message) => log(`${message.text()}\n`));
        page.on('pageerror', (error) => log(`Page error: ${(error as Error)?.message ?? error}\n`));
        page.on('error', tabCrashed);
        page.on('dialog', (dialog) => dialog.dismiss().catch(() => {}));
        await page.evaluate((address) => void setTimeout(() => location.assign(address)), url);
      },
      // Logs travel apart from results, and an answer from the page comes after them.
      drain: () => page.evaluate('0'),
      kill,
    };
  } catch (cause) {
    await kill();
    throw new Error(`${(cause as Error).message}\n${child.lastWords()}`.trim(), { cause });
  } finally {
    setup.signal.removeEventListener('abort', abort);
  }
}
