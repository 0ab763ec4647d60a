import { mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { type BrowserName, installedAs } from '../../load/find/runtimes.js';
import { UsageError } from '../../usage-error.js';
import type { WorkerSetup } from '../worker.js';
import type { DrivenBrowser } from './driven-browser.js';
import { startPuppeteerBrowser } from './puppeteer-browser.js';
import { startWebDriverBrowser } from './webdriver-browser.js';

/** Once an executable has started it is the only one, so that a run's points are all from the same browser. */
const proven = new Map<string, string>();

async function start(name: BrowserName, path: string, { folder, signal }: WorkerSetup): Promise<DrivenBrowser> {
  const profile = mkdtempSync(join(folder, 'profile-'));
  const removeProfile = (): Promise<void> => rm(profile, { recursive: true, force: true, maxRetries: 5 });
  const setup = { path, folder, signal, profile };
  try {
    const browser = await (name === 'webkit' ? startWebDriverBrowser(setup) : startPuppeteerBrowser(name, setup));
    return { ...browser, kill: () => browser.kill().then(removeProfile) };
  } catch (error) {
    await removeProfile();
    throw error;
  }
}

/** Starts the first of a browser's installations that will start. A sandbox or a snap may stop one and not the next. */
export async function startFirstBrowser(name: BrowserName, setup: WorkerSetup): Promise<DrivenBrowser> {
  const known = proven.get(setup.path);
  const failures: string[] = [];
  for (const path of known ? [known] : new Set([setup.path, ...installedAs(name)])) {
    try {
      const browser = await start(name, path, setup);
      if (failures.length > 0 && !proven.has(setup.path)) setup.log(`${failures.join('\n')}\nUsing ${path} instead.\n`);
      proven.set(setup.path, path);
      return browser;
    } catch (error) {
      if (setup.signal.aborted || error instanceof UsageError) throw error;
      failures.push(`${name} could not be started from ${path}: ${(error as Error).message.replaceAll('\n', '\n  ')}`);
    }
  }
  throw new UsageError(failures.join('\n'));
}
