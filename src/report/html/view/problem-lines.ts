import type { Problem } from '../../text/problems.js';
import { type Child, h } from './element.js';
import { sentenceList } from './sentences.js';

/** An unfolded list shows this many messages, a part at a time; the JSON has them all. */
export const MOST_MESSAGES = 200;

/** A line for each kind of failure or warning, with the start of its first message. It unfolds to all of them. */
export function problemLines(problems: Problem[]): Child[] {
  return problems.map(({ title, details }) => {
    // The number in front of a warning refers to marks that only the text tables have.
    const kind = h('strong', {}, title.replace(/^\[\d+\] /, ''));
    const summary = h('summary', {}, kind, h('span', { class: 'muted' }, details[0]));
    return h('details', { class: 'problem' }, summary, sentenceList(details, 'messages'));
  });
}
