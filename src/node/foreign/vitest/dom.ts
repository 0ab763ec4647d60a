// Puts a simulated page's names among the globals, as vitest's `environment` does.

/** What is used here of happy-dom's or jsdom's exports. */
export interface DomPackage {
  GlobalWindow?: new (options: object) => object;
  Window?: new (options: object) => object;
  JSDOM?: new (html: string, options: object) => { window: object };
}

type DomOptions = { html?: string; runScripts?: string };

/** The runtime has these too, but a document accepts only its own. Any other global stays, the clock among them. */
const REPLACED =
  /^(\w*Event|EventTarget|Abort(Controller|Signal)|DOMException|Blob|File|FormData|navigator|\w+Storage)$/;

const SELVES = ['window', 'self', 'top', 'parent'];

function windowOf({ JSDOM, GlobalWindow, Window }: DomPackage, options: DomOptions): object {
  const url = 'http://localhost:3000';
  if (!JSDOM) return new ((GlobalWindow ?? Window) as NonNullable<typeof Window>)({ url, ...options });
  const { html = '<!DOCTYPE html>', ...rest } = options;
  return new JSDOM(html, { url, pretendToBeVisual: true, ...rest }).window;
}

/** Makes a window with the package, and installs it. */
export function installDom(dom: DomPackage & { default?: DomPackage }, options: DomOptions): void {
  const window = windowOf({ ...dom.default, ...dom }, options);
  const names = new Set<string>();
  // A window that runs scripts is a context of its own, whose classes an older Node does not list.
  const listed = options.runScripts ? windowOf({ ...dom.default, ...dom }, {}) : window;
  for (let owner = listed; Object.getPrototypeOf(owner); owner = Object.getPrototypeOf(owner))
    for (const name of Object.getOwnPropertyNames(owner)) names.add(name);
  for (const name of names) {
    const isListening = /^(add|remove)EventListener$|^dispatchEvent$/.test(name);
    if (name.startsWith('_') || (name in globalThis && !REPLACED.test(name) && !isListening)) continue;
    const value = Reflect.get(window, name);
    const isMethod = typeof value === 'function' && /^[a-z]/.test(name);
    Reflect.defineProperty(globalThis, name, {
      value: isMethod ? value.bind(window) : value,
      writable: true,
      configurable: true,
    });
  }
  for (const name of SELVES)
    Reflect.defineProperty(globalThis, name, { value: globalThis, writable: true, configurable: true });
}
