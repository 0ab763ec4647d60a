import { h } from './element.js';

/** One of several things to choose, by its label. */
export type Choice<Value> = [label: string, value: Value];

/** A row of buttons, of which one is pressed. */
export function switcher<Value>(label: string, choices: Choice<Value>[], choose: (value: Value) => void): HTMLElement {
  const buttons = choices.map(([text, value], i) => {
    const click = () => {
      for (const [j, button] of buttons.entries()) button.setAttribute('aria-pressed', String(i === j));
      choose(value);
    };
    return h('button', { type: 'button', 'aria-pressed': String(i === 0), click }, text);
  });
  return h('div', { class: 'switcher', role: 'group', 'aria-label': label }, buttons);
}

/** A labelled menu, or nothing where there is nothing to choose between. */
export function menu<Value extends { name: string }>(
  label: string,
  values: Value[],
  chosen: Value | undefined,
  choose: (value: Value) => void,
): HTMLElement | null {
  if (values.length < 2) return null;
  const options = values.map((value) => h('option', { selected: value === chosen }, value.name));
  const select = h('select', { change: () => choose(values[select.selectedIndex]) }, options);
  return h('label', {}, label, select);
}

/** A labelled checkbox. */
export function checkbox(label: string, checked: boolean, choose: (checked: boolean) => void): HTMLElement {
  const input = h('input', { type: 'checkbox', checked, change: () => choose(input.checked) });
  return h('label', {}, input, label);
}
