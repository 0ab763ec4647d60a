import { existsSync } from 'node:fs';
import { parse, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { UsageError } from '../../usage-error.js';
import { type Row, textCell, typedCell } from '../values/cell.js';
import type { Extraction, Extractor } from './extractor.js';

const CONTRACT = 'an object, an array of objects, or { rows, rest }';

/** Loads a module whose default export is `(text, { path, warn }) => row | rows | { rows, rest }`, sync or async. */
export async function loadUserModule(path: string, builtInNames: readonly string[]): Promise<Extractor> {
  if (!existsSync(path)) {
    throw new UsageError(`unknown extractor "${path}"; use ${builtInNames.join(', ')} or the path of a module`);
  }
  const { default: run } = await blame(
    `cannot load extractor ${path}`,
    () => import(pathToFileURL(resolve(path)).href),
  );
  if (typeof run !== 'function') {
    throw new UsageError(`extractor ${path} must default-export a function that returns ${CONTRACT}`);
  }
  return {
    source: parse(path).name,
    extract: (text, { path: file, warn }) =>
      blame(`extractor ${path} failed on ${file}`, async () => {
        const returned: unknown = await run(text, { path: file, warn: (message: unknown) => warn(String(message)) });
        return toExtraction(returned, text);
      }),
  };
}

async function blame<T>(what: string, call: () => Promise<T>): Promise<T> {
  try {
    return await call();
  } catch (error) {
    throw new UsageError(`${what}: ${error instanceof Error ? error.message : String(error)}`, { cause: error });
  }
}

function toExtraction(returned: unknown, text: string): Extraction {
  const full = returned as { rows?: unknown; rest?: unknown } | null | undefined;
  if (!Array.isArray(full?.rows)) return { rows: [returned ?? []].flat().map(toRow), rest: () => text };
  const { rest = text } = full;
  if (typeof rest !== 'string') throw new TypeError('"rest" must be the text that is left for the next extractor');
  return { rows: full.rows.map(toRow), rest: () => rest };
}

function toRow(object: unknown): Row {
  if (typeof object !== 'object' || object === null || Array.isArray(object)) {
    throw new TypeError(`it must return ${CONTRACT}`);
  }
  const row: Row = new Map();
  for (const [key, value] of object instanceof Map ? object : Object.entries(object)) {
    if (value === null || value === undefined) continue;
    const isScalar = typeof value !== 'object' || value instanceof Date;
    if (typeof value === 'function' || typeof value === 'symbol') throw new TypeError(`"${key}" is a ${typeof value}`);
    row.set(String(key), isScalar ? typedCell(value.toJSON?.() ?? value) : textCell(JSON.stringify(value), true));
  }
  return row;
}
