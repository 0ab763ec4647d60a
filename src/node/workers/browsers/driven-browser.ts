import type { Environment } from '../../../result/result.js';
import type { PageAbilities, PostHandlers } from '../page-protocol.js';
import type { Worker, WorkerSetup } from '../worker.js';

/** What a browser is started with. `profile` is an empty folder, which is removed after it. */
export interface BrowserSetup extends Pick<WorkerSetup, 'path' | 'folder' | 'signal'> {
  profile: string;
}

/** What a browser tells of its page. */
export interface PageListeners {
  log(text: string): void;
  tabCrashed(): void;
  browserCrashed(): void;
}

/** A running browser, whatever drives it. */
export interface DrivenBrowser extends Pick<Worker, 'devtools'> {
  abilities: PageAbilities;
  /** The probes that its abilities promise. */
  posts: PostHandlers;
  /** What the driver knows better than the page does. */
  environment?: Partial<Environment>;
  /** Sends its one page to an address. It does not wait for the load, which a page that is measuring may never report. */
  open(url: string, listeners: PageListeners): Promise<void>;
  /** Resolves when what the page has logged so far has arrived. */
  drain?(): Promise<unknown>;
  /** Ends it and all that it started. */
  kill(): Promise<void>;
}
