import { extname } from 'node:path';
import { TEXT_FORMATS, type TextFormatName } from '../../report/formats/text-formats.js';
import type { TableOptions } from '../../report/text/terminal.js';
import type { Result } from '../../result/result.js';
import { UsageError } from '../usage-error.js';

/** A value of `--format`. */
export type FormatName = TextFormatName | 'html';

/** Every value of `--format`. */
export const FORMAT_NAMES: readonly FormatName[] = [...(Object.keys(TEXT_FORMATS) as TextFormatName[]), 'html'];

const FORMAT_OF_EXTENSION: Record<string, FormatName> = {
  '.json': 'json',
  '.csv': 'csv',
  '.md': 'markdown',
  '.txt': 'table',
  '.html': 'html',
};

/** The format that a path's extension stands for, in either case. Throws a `UsageError` for any other extension. */
export function formatOfPath(path: string): FormatName {
  const extension = extname(path);
  const format = FORMAT_OF_EXTENSION[extension.toLowerCase()];
  if (format) return format;
  const problem = extension ? `the extension ${extension} names no format` : 'it has no extension to pick a format by';
  throw new UsageError(`cannot save ${path}: ${problem}; use one of ${Object.keys(FORMAT_OF_EXTENSION).join(', ')}`);
}

async function rendererOf(name: string): Promise<(result: Result, options: TableOptions) => string> {
  // Loaded on demand, because the page carries the plotting library.
  if (name === 'html') return (await import('../../report/html/index.js')).toHTML;
  if (Object.hasOwn(TEXT_FORMATS, name)) return TEXT_FORMATS[name as TextFormatName];
  throw new UsageError(`there is no format ${JSON.stringify(name)}; use one of ${FORMAT_NAMES.join(', ')}`);
}

/** A result as the whole text of a file in the named format, its last line ended. `options` shape a table or Markdown. */
export async function renderResult(result: Result, formatName: string, options: TableOptions = {}): Promise<string> {
  const render = await rendererOf(formatName);
  try {
    return render(result, options);
  } catch (cause) {
    if (!(cause instanceof RangeError && /string length|out of memory/i.test(cause.message))) throw cause;
    throw new UsageError(
      `${result.points.length} points are too many to render as ${formatName} in one piece; save them to a .json file`,
      { cause },
    );
  }
}
