import { printable } from './printable.js';

/** A column of a Markdown table. Its header and cells are Markdown already. */
export interface MarkdownColumn {
  header: string;
  cells: string[];
  numeric?: boolean;
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

/** Text that Markdown shows as it is, on one line: in a table cell, a heading or a list item. */
export function escapeMarkdown(text: string): string {
  return printable(text)
    .trim()
    .replace(/[\\`*[\]|~$#]|(?<![a-z\d])_|_(?![a-z\d])/gi, '\\$&')
    .replace(/[&<>]/g, (character) => ENTITIES[character])
    .replace(/^(\d*)([-+.)])(?=[\s-]|$)/, '$1\\$2');
}

/** The lines of a table. Columns with nothing in them are left out. */
export function markdownTable(columns: MarkdownColumn[]): string[] {
  const filled = columns.filter(({ cells }) => cells.some((cell) => cell !== ''));
  if (filled.length === 0) return [];
  const line = (cellOf: (column: MarkdownColumn) => string) => `| ${filled.map(cellOf).join(' | ')} |`;
  return [
    line(({ header }) => header),
    line(({ numeric }) => (numeric ? '--:' : ':--')),
    ...filled[0].cells.map((_, row) => line(({ cells }) => cells[row])),
  ];
}

/** Plain sentences as the items of a list. */
export function markdownList(sentences: string[], indent = ''): string[] {
  return sentences.map((sentence) => `${indent}- ${escapeMarkdown(sentence)}`);
}
