// Compiles assembly/ and inlines the binaries in a TypeScript module, so that users never fetch a file.
import { readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

// Separate binaries, so that an app which only measures ships the first alone. Vectors are built for speed, not size.
const entries = {
  CORE: ['assembly/index.ts', '--converge'],
  ANALYSIS: ['assembly/analysis/index.ts'],
  VECTORS: ['assembly/range/index.ts', '--shrinkLevel', '0'],
};

/**
 * A byte is one character from `(` on, after `!` or `#` where it is 86 or more. So it compresses nearly as well as the
 * binary, which neither hexadecimal nor base64 does. src/wasm/instance.ts reads it.
 */
const textOf = (bytes) =>
  Array.from(bytes, (byte) => ['', '!', '#'][Math.floor(byte / 86)] + String.fromCharCode(40 + (byte % 86))).join('');

let source = '';
for (const [name, args] of Object.entries(entries)) {
  const outFile = `build/${name.toLowerCase()}.wasm`;
  const { error } = await asc.main([...args, '--outFile', outFile], { stderr: process.stderr });
  if (error) throw error;
  source += `export const ${name}_TEXT: string = ${JSON.stringify(textOf(readFileSync(outFile)))};\n`;
}
writeFileSync('src/wasm/binaries.generated.ts', source);
