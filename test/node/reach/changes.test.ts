import { readFileSync } from 'node:fs';
import { Session } from 'node:inspector/promises';
import { runInNewContext } from 'node:vm';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { changesOf } from '../../../src/node/reach/changes.js';
import { ranAny } from '../../../src/node/reach/coverage.js';
import { childrenOf, createReader } from '../../../src/node/reach/syntax.js';
import { seededRandom } from '../../random.js';

const session = new Session();
let scripts = 0;

beforeAll(async () => {
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
});
afterAll(() => session.disconnect());

/** Loads a script and then uses it, and returns V8's coverage of each. */
async function cover(source, use) {
  const [filename, context] = [`script-${scripts++}`, {}];
  const take = async () =>
    (await session.post('Profiler.takePreciseCoverage')).result.find(({ url }) => url === filename)?.functions ?? [];
  runInNewContext(source, context, { filename });
  const loading = await take();
  await use(context);
  return { context, periods: [loading, await take()] };
}

async function touches(sources, use, read?) {
  const [before, after] = sources.map(read ?? createReader());
  const sides = [await cover(sources[0], use), await cover(sources[1], use)];
  const isTouched = changesOf(before, after).some((changes, side) =>
    sides[side].periods.some((functions) => ranAny(functions, changes)),
  );
  return { isTouched, context: sides[1].context };
}

/** `«old|new»` marks the change. */
const versionsOf = (text) => [1, 2].map((side) => text.replace(/«(.*?)\|(.*?)»/gs, (...parts) => parts[side]));
const callsF = async (text) => (await touches(versionsOf(text), ({ f }) => f(1))).isTouched;

it.each([
  ['a statement', 'function f(x) { return x «+|-» 1 }'],
  ['a constant', 'const unused = «1|2»; function f() {}'],
  ['a new statement', 'function f(x) { «|x++;» return x }'],
  ['a statement that is gone', 'function f(x) { «x++;|» return x }'],
  ['the order', 'function f(x) { «x++; x *= 2|x *= 2; x++»; return x }'],
  ['a default', 'function f(x, y = «1|2») {}'],
  ['a parameter', 'function f(x«|, y») {}'],
  ['async', '«|async »function f() {}'],
  ['a condition', 'function f(x) { if (x > «5|6») return 1 }'],
  ['a new else', 'function f(x) { if (x > 5) return 1; «|else x++» }'],
  [
    'a case that is passed',
    'function f(x) { switch (x) { case «2|g()»: return 1; default: return 2 } } function g() {}',
  ],
  ['a var in a branch that is not taken', 'var y = 1; function f(x) { if (x > 5) { «|var y;» } return y }'],
  ['a function that hides another', '«|function isNaN() {}» function f(x) { return isNaN(x) }'],
  ['a constant that hides a function', '«|const isNaN = () => false;» function f(x) { return isNaN(x) }'],
  ['a new closure in each call', 'function f() { «|const g = () => 1;» }'],
  ['a constant that is made by a call', '«|const g = (() => () => 1)();» function f() {}'],
  ['a method that overrides', 'class A { m() {} } class B extends A { «|m() {}» } function f() { new B().m() }'],
  ['a new property', 'const o = { a: 1, «|b() {}» }; function f() {}'],
  ['a static field among others', 'class A { a = 1; static b = «1|2»; c = 3 } function f() {}'],
  ['a method between fields', 'class A { a; m() { return «1|2» } b } var one = new A(); function f() { one.m() }'],
  ['a constructor', 'class A { a; constructor() { this.a = «1|2» } b } function f() { new A() }'],
  ['a getter', 'var o = { get a() { return «1|2» } }; function f() { return o.a }'],
  ['a static block', 'class A { static { A.a = «1|2» } } function f() {}'],
  ['an arrow in brackets', 'var f = (x) => (x «+|-» 1)'],
  ['a closure in a branch that is not taken', 'function f(x) { if (x > 5) g(«x|() => x») }'],
  ['a hole', 'function f() { return [«|,»1] }'],
  ['a pattern', 'function f() { return /a«|+»/ }'],
  ['a string that was a number', 'function f() { return «1|"1"» }'],
  ['strict mode', 'function f() { «|"use strict";» }'],
  ['what follows an await', 'async function f() { await 0; return «1|2» }'],
  ['an inner arrow', 'var f = (x) => [x].map((y) => y «+|-» 1)'],
  [
    'a generator that was started in loading',
    'function* g() { yield; for (;;) yield «1|2» } const i = g(); i.next(); function f() { i.next() }',
  ],
])('a change of %s is touched', async (_, text) => {
  expect(await callsF(text)).toBe(true);
});

it.each([
  ['comments', '«|/** New. */» function f(x) { return x «// one|// two»\n }'],
  ['layout', `function f(x) {«return{a:'b',x:x,c:0x10}|\r\n  return ({ "a": "b", x, c: 16, });;\r\n»}`],
  ['another function', 'function f() {} function g() { return «1|2» }'],
  ['a method of a class with fields', 'class A { a = 1; m() { return «1|2» } n() {} b } function f() { new A().n() }'],
  ['a new function', '«|function g() { return 1 }» function f() {}'],
  ['a new function in a constant', '«|const g = (x) => x + 1;» function f() {}'],
  ['a new method', 'class A { m() {} «|static n() {} get o() {}» } function f() { new A().m() }'],
  ['a branch that is not taken', 'function f(x) { if (x > 5) { return «1|2» } return x > 5 ? «3|4» : 0 }'],
  ['what follows a return', 'function f(x) { if (x) return 1; «|x++;» return 2 }'],
  ['a callback that is not called', 'function f() { return [].map((y) => y «+|-» 1) }'],
  [
    'a function between others that are alike',
    'var o = {}; o.a = () => «1|2»; o.b = () => 3; o.c = () => «4|5»; var f = o.b',
  ],
])('a change of %s is not', async (_, text) => {
  expect(await callsF(text)).toBe(false);
});

describe.each([
  [
    'acorn/dist/acorn.js',
    ({ acorn }) => acorn.parse('class A { async *m({ a = /x+/u }) { yield `b` } }', { ecmaVersion: 2022 }),
  ],
  ['js-yaml/dist/js-yaml.js', ({ jsyaml }) => jsyaml.dump(jsyaml.load('a: [1, 2.5, "x"]\nb:\n  - c: &d true\n  - *d'))],
  ['marked/lib/marked.umd.js', ({ marked }) => marked.parse('# A\n\n- *b* [c](d)\n\n> `e`')],
])('work that is planted at random in %s', (file, job) => {
  it('is touched wherever it runs, and mostly not elsewhere', { timeout: 300_000 }, async () => {
    const source = readFileSync(`node_modules/${file}`, 'utf8');
    const read = createReader();
    const tree = read(source);
    const placesIn = (syntax) => [
      ...(syntax.node.type === 'BlockStatement' ? syntax.node.body.filter((one) => !one.directive) : []).map(
        ({ start }) => start,
      ),
      ...childrenOf(syntax).flatMap(placesIn),
    ];
    const places = placesIn(tree);
    const { uniform } = seededRandom(1);
    const outcomes = [];
    for (let i = 0; i < 20; i++) {
      const at = places[Math.floor(uniform() * places.length)];
      const planted = `${source.slice(0, at)};globalThis.hasRun = true;${source.slice(at)}`;
      const { isTouched, context } = await touches([source, planted], job, (text) =>
        text === source ? tree : read(text),
      );
      outcomes.push(`${context.hasRun ? 'ran' : 'idle'} ${isTouched ? 'touched' : 'untouched'}`);
    }
    const count = (outcome) => outcomes.filter((other) => other === outcome).length;
    expect(count('ran untouched')).toBe(0);
    expect(count('ran touched')).toBeGreaterThan(2);
    expect(count('idle untouched')).toBeGreaterThan(4 * count('idle touched'));
  });
});
