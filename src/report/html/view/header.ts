import { h } from './element.js';

/** A file that the reader can take away. It is written only when asked for. */
export interface Download {
  label: string;
  extension: string;
  type: string;
  write(): string;
}

/** What the top of a report shows. */
export interface Heading {
  kind: string;
  title: string;
  facts: string[];
  downloads: Download[];
  /** Takes the `data-theme` attribute. */
  themed: HTMLElement;
}

/** Time enough for any browser to have started reading a download. */
const DOWNLOAD_LIFE_MS = 60_000;

function save(title: string, { extension, type, write }: Download): void {
  const href = URL.createObjectURL(new Blob([write()], { type }));
  const name = title.replace(/[^\p{L}\p{N}]+/gu, '-').slice(0, 60);
  h('a', { href, download: `${name.replace(/^-|-$/g, '') || 'sweepbench'}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFE_MS);
}

function toggleTheme({ dataset }: HTMLElement): void {
  const isDark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  dataset.theme = isDark ? 'light' : 'dark';
}

/** The title, a line of facts, and the buttons for downloads and the theme. */
export function header({ kind, title, facts, downloads, themed }: Heading): HTMLElement {
  const downloadButton = (file: Download) =>
    h(
      'button',
      { type: 'button', 'aria-label': `Download ${file.label}`, click: () => save(title, file) },
      `↓ ${file.label}`,
    );
  const themeButton = h('button', {
    type: 'button',
    class: 'theme',
    'aria-label': 'Switch between light and dark',
    click: () => toggleTheme(themed),
  });
  return h(
    'header',
    {},
    h('div', {}, h('p', { class: 'eyebrow' }, kind), h('h1', {}, title), h('p', { class: 'muted' }, facts.join(' · '))),
    h('div', { class: 'actions' }, downloads.map(downloadButton), themeButton),
  );
}
