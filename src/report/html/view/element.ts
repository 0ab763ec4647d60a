import { nodeMaker } from '../node-maker.js';

/** What an element can hold. Strings become text, never markup; false and null are left out. */
export type Child = Node | string | false | null | undefined | Child[];

/** Attributes by name. A function listens for the event of that name; false leaves an attribute out. */
export type Attributes = Record<string, string | boolean | ((event: Event) => void)>;

/** Creates an HTML element. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = nodeMaker().createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value);
    else if (value !== false) element.setAttribute(name, value === true ? '' : value);
  }
  append(element, children);
  return element;
}

/** Replaces what an element holds. */
export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren();
  append(element, children);
}

function append(element: Element, child: Child): void {
  if (Array.isArray(child)) for (const each of child) append(element, each);
  else if (child) element.append(child);
}
