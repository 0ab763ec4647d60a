// A plug-in for rollup that lays the portable entry out as an app's minifier and gzip like it best.
import { parse } from 'acorn';

const valueIn = ({ kind, declarations }) => kind === 'const' && declarations.length === 1 && declarations[0].init.value;

/** A binary's text is longer than any other. */
const LEAST_BINARY = 1000;

/** A minifier shortens a variable's name, but not that of a built-in. These two are called so often that it tells. */
const ALIASES = 'const mathMax = Math.max, mathMin = Math.min;';
const aliased = (code) => code.replace(/\bMath\.m(ax|in)\(/g, 'mathM$1(');

/** A plain function may stand anywhere, and says the same in fewer bytes as an arrow. */
const isPlainFunction = ({ type, generator }, text) =>
  type === 'FunctionDeclaration' && !generator && !/\b(this|arguments)\b/.test(text);

function asArrow({ id, async, body }, code) {
  return `const ${id.name} = ${async ? 'async ' : ''}${code.slice(id.end, body.start)}=> ${code.slice(body.start, body.end)};`;
}

/**
 * Named numbers go first, since minifiers inline one only where nothing could run before it. Functions follow, so that
 * each is there before anything runs. Binaries go last, since their text compresses worse amid code.
 */
export const arrange = {
  name: 'arrange',
  renderChunk(code, _chunk, { format }) {
    if (format !== 'es') return null;
    const [numbers, functions, rest, binaries] = [[], [], [ALIASES], []];
    for (const node of parse(code, { ecmaVersion: 'latest', sourceType: 'module' }).body) {
      const [text, value] = [code.slice(node.start, node.end), valueIn(node)];
      if (isPlainFunction(node, text)) functions.push(asArrow(node, code));
      else (typeof value === 'number' ? numbers : value?.length > LEAST_BINARY ? binaries : rest).push(text);
    }
    return aliased([numbers, functions, rest, binaries].flat().join('\n'));
  },
};
