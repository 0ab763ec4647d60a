import { expect, test } from 'vitest';
import { readEnvFiles } from '../../../../../src/node/foreign/vitest/project/env.js';
import { createProject } from '../../../../e2e/project.js';

const TEXT = `A=größe\nexport B="$A x"\nC=\${GONE:-else}\nD=\\$A\nE=$E\nF=lost\n`;
const WANTED = { A: 'größe', B: 'größe x', C: 'else', D: '$A', E: '', F: 'shell' };

test.each([
  ['UTF-8', TEXT],
  ['a mark and Windows’ line ends', `\ufeff${TEXT.replaceAll('\n', '\r\n')}`],
  ['old line ends', TEXT.replaceAll('\n', '\r')],
  ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['Latin-1', Buffer.from(TEXT, 'latin1')],
])('an .env file is expanded, in %s', (_, contents) => {
  expect(readEnvFiles([createProject({ '.env': contents }).path('.env')], { F: 'shell' })).toEqual(WANTED);
});
