import { type Child, h } from './element.js';
import { paged } from './paged.js';

/** About a third of a screen. */
const SENTENCES_A_PAGE = 6;

/** A list of sentences, the first few of them at first. */
export function sentenceList(sentences: string[], noun: string, size = SENTENCES_A_PAGE): Child {
  const list = h('ul');
  const render = (sentence: string) => h('li', {}, sentence);
  return [list, paged(sentences, { into: list, size, noun, render })];
}

/** A titled box in the colour of its tone, or nothing where there is nothing to say. */
export function callout(tone: 'bad' | 'caution' | 'note', title: string, content: Child[]): HTMLElement | null {
  return content.length === 0 ? null : h('section', { class: `callout ${tone}` }, h('h2', {}, title), content);
}

/** Terms and their values. A pair with no value is left out. */
export function factList(pairs: [string, Child][]): HTMLElement {
  const shown = pairs.filter(([, value]) => value);
  return h(
    'dl',
    {},
    shown.map(([term, value]) => h('div', {}, h('dt', {}, term), h('dd', {}, value))),
  );
}
