import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { INTERNAL_NAMES } from '../scripts/internal-names.js';

it('shortens no name that the docs or the schema give to users', () => {
  const pages = ['api', 'comparing', 'ranges', 'reports', 'result-format', 'runtimes', 'scaling'];
  const docs = pages.map((name) => readFileSync(`docs/${name}.md`, 'utf8')).join('');
  const schema = readFileSync('schema/result.schema.json', 'utf8');
  const isPublic = (name) => new RegExp(`[\`.]${name}\\??\``).test(docs) || schema.includes(`"${name}"`);
  expect(['machine', 'allocated'].filter(isPublic)).toHaveLength(2);
  expect(INTERNAL_NAMES.filter(isPublic)).toEqual([]);
});
