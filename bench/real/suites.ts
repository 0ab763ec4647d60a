// Real packages at everyday jobs. A suite is a set of rivals, and each rival loads its package and makes its function.
/** One call of a job. */
export type Work = () => unknown;

// Some packages have no types of their own. Their names are cast, and the part that is used is described in place.

const list = <Item>(count: number, make: (i: number) => Item): Item[] =>
  Array.from({ length: count }, (_, i) => make(i));
const name = (i: number): string => `${['oak', 'elm', 'fir', 'ash', 'yew'][i % 5]}${(i * 7919) % 1000}`;

const MANUAL = list(10, (i) =>
  [
    `# Chapter ${i}: ${name(i)}`,
    `Call \`${name(i + 1)}()\` _before_ you read [the notes](notes/${name(i)}.md), or **nothing** happens.`,
    list(3, (step) => `${step + 1}. ${name(i + step)} comes next`).join('\n'),
    `\`\`\`\n${name(i)} --help\n\`\`\``,
    `| key | value |\n| - | - |\n| ${name(i)} | ${i} |`,
  ].join('\n\n'),
).join('\n\n');

const SOURCE = list(
  20,
  (i) => `export class Queue${i} extends Base {
    #items = [];
    async drain({ limit = ${i}, signal } = {}) {
      while (this.#items.length > limit && !signal?.aborted) await send(\`\${this.name}/${name(i)}\`, ...this.#items.splice(0, 8));
      switch (typeof limit) { case 'number': return limit ** 2; default: throw new Error('${name(i)}'); }
    }
  }`,
).join('\n');

const WORKFLOW = list(
  12,
  (i) =>
    `${name(i)}:\n  needs: [${name(i + 1)}, ${name(i + 2)}]\n  minutes: ${i + 5}\n  steps:\n    - run: 'make ${name(i)}'\n    - quiet: false`,
).join('\n');

const order = (i: number) => ({
  number: i,
  customer: name(i),
  paid: i % 2 === 0,
  lines: list(4, (k) => ({ item: name(i + k), price: k + 0.99 })),
});

interface Cache {
  get(key: string): number | undefined;
  set(key: string, value: number): unknown;
}

/** Looks up three times as many keys as fit, in an order that wanders. */
function lookUps(cache: Cache): Work {
  const keys = list(1500, (i) => `/${name(i)}/${i}`);
  let place = 1;
  return () => {
    place = (place * 75) % 65537;
    const key = keys[place % keys.length];
    return cache.get(key) ?? cache.set(key, place);
  };
}

type Shop = { orders: ReturnType<typeof order>[] };

function edits(produce: (shop: Shop, change: (draft: Shop) => void) => Shop): Work {
  const shop = { orders: list(60, order) };
  return () =>
    produce(shop, ({ orders }) => {
      orders[3].paid = true;
      orders[40].lines[2].price *= 2;
    });
}

export const SUITES: Record<string, Record<string, () => Promise<Work>>> = {
  validate: {
    async zod() {
      const { z } = await import('zod');
      const lines = z.array(z.object({ item: z.string(), price: z.number() }));
      const [schema, input] = [
        z.object({ number: z.number(), customer: z.string(), paid: z.boolean(), lines }),
        order(1),
      ];
      return () => schema.parse(input);
    },
    async valibot() {
      const v = await import('valibot');
      const lines = v.array(v.object({ item: v.string(), price: v.number() }));
      const [schema, input] = [
        v.object({ number: v.number(), customer: v.string(), paid: v.boolean(), lines }),
        order(1),
      ];
      return () => v.parse(schema, input);
    },
  },
  markdown: {
    async marked() {
      const { marked } = await import('marked');
      return () => marked.parse(MANUAL);
    },
    async 'markdown-it'() {
      const renderer: { render(text: string): string } = (await import('markdown-it' as string)).default();
      return () => renderer.render(MANUAL);
    },
  },
  parse: {
    async acorn() {
      const { parse } = await import('acorn');
      return () => parse(SOURCE, { ecmaVersion: 'latest', sourceType: 'module' });
    },
    async meriyah() {
      const { parseModule } = await import('meriyah');
      return () => parseModule(SOURCE, { next: true });
    },
  },
  yaml: {
    async 'js-yaml'() {
      const yaml: { load(text: string): unknown } = await import('js-yaml' as string);
      return () => yaml.load(WORKFLOW);
    },
    async yaml() {
      const { parse } = await import('yaml');
      return () => parse(WORKFLOW);
    },
  },
  cache: {
    'lru-cache': async () => lookUps(new (await import('lru-cache')).LRUCache<string, number>({ max: 500 })),
    'quick-lru': async () => lookUps(new (await import('quick-lru')).default<string, number>({ maxSize: 500 })),
  },
  draft: {
    immer: async () => edits((await import('immer')).produce),
    mutative: async () => edits((await import('mutative')).create),
  },
};

/** The functions of a suite's rivals, by name. */
export async function casesOf(suite: string): Promise<Record<string, Work>> {
  const cases: Record<string, Work> = {};
  for (const [rival, make] of Object.entries(SUITES[suite])) cases[rival] = await make();
  return cases;
}
