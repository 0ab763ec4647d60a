import type { Browser, LaunchOptions } from 'puppeteer-core';
import { UsageError } from '../usage-error.js';

const OPTIONS: Record<'chromium' | 'firefox', LaunchOptions> = {
  chromium: {
    browser: 'chrome',
    // Over a pipe no port is opened, and the browser ends when this process does, however it does.
    pipe: true,
    args: [
      '--enable-precise-memory-info',
      '--js-flags=--expose-gc --no-concurrent-array-buffer-sweeping',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-domain-reliability',
      // Pages of its own interface, which it would load in the first second of measuring.
      '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup',
      '--disable-gpu',
      '--disable-quic',
      '--disable-sync',
      '--no-pings',
    ],
  },
  firefox: {
    browser: 'firefox',
    extraPrefsFirefox: {
      'app.normandy.enabled': false,
      'app.update.enabled': false,
      'datareporting.healthreport.uploadEnabled': false,
      'extensions.update.enabled': false,
      'network.captive-portal-service.enabled': false,
      'network.connectivity-service.enabled': false,
      'toolkit.telemetry.enabled': false,
      // Spare processes, tabs and animations, on which it would spend the first second of measuring.
      'browser.newtab.preload': false,
      'browser.pagethumbnails.capturing_disabled': true,
      'dom.ipc.processPrelaunch.enabled': false,
      'toolkit.cosmeticAnimations.enabled': false,
    },
  },
};

/** puppeteer-core is an optional peer, so it is loaded only when a browser is asked for. */
export async function loadPuppeteer(): Promise<{ launch(options: LaunchOptions): Promise<Browser> }> {
  try {
    return await import('puppeteer-core');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new UsageError('browsers are driven by puppeteer-core: npm install --save-dev puppeteer-core');
  }
}

/** Starts a headless browser that stays off the network and, in Chromium, reports exact memory. */
export async function launchBrowser(
  name: 'chromium' | 'firefox',
  executablePath: string,
  folders: Pick<LaunchOptions, 'userDataDir' | 'env'> = {},
): Promise<Browser> {
  const options = OPTIONS[name];
  // Chromium refuses to run as root with its sandbox on.
  const sandbox = name === 'chromium' && process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  return (await loadPuppeteer()).launch({
    ...options,
    executablePath,
    ...folders,
    args: [...(options.args ?? []), ...sandbox],
    timeout: 120_000,
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
  });
}
