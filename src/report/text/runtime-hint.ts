/** Globals that only some runtimes have, with the value of `--runtime` that brings them. */
const HOMES: [globals: RegExp, where: string, flag: string][] = [
  [
    /^(document|window|self|navigator|location|localStorage|DOMParser|Element|Node|Image|OffscreenCanvas|customElements|requestAnimationFrame|getComputedStyle|indexedDB|HTML\w*Element)$/,
    'a browser',
    'chromium or firefox',
  ],
  [/^Deno$/, 'Deno', 'deno'],
  [/^Bun$/, 'Bun', 'bun'],
  [/^(process|Buffer|setImmediate)$/, 'Node', 'node'],
];

/** For an error such as "document is not defined", a sentence on where the code would run; otherwise null. */
export function runtimeHint(message: string): string | null {
  // V8 and SpiderMonkey word it one way, and JavaScriptCore the other.
  const [, first, second] = /\b(\w+) is not defined|Can't find variable: (\w+)/.exec(message) ?? [];
  const name = first ?? second ?? '';
  const home = HOMES.find(([globals]) => globals.test(name));
  return home ? `${name} exists in ${home[1]}: measure there with sweepbench run --runtime ${home[2]}.` : null;
}
