// Compiles assembly/ and inlines the binaries in a TypeScript module, so that users never fetch a file.
import { readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

// Separate binaries, so that an app which only measures ships the first alone. Vectors are built for speed, not size.
const entries = {
  CORE: ['assembly/index.ts', '--converge'],
  ANALYSIS: ['assembly/analysis/index.ts'],
  VECTORS: ['assembly/range/index.ts', '--shrinkLevel', '0'],
};

let source = '';
for (const [name, args] of Object.entries(entries)) {
  const outFile = `build/${name.toLowerCase()}.wasm`;
  const { error } = await asc.main([...args, '--outFile', outFile], { stderr: process.stderr });
  if (error) throw error;
  // Hexadecimal keeps bytes aligned, so it compresses better than base64.
  source += `export const ${name}_HEX: string = '${readFileSync(outFile).toString('hex')}';\n`;
}
writeFileSync('src/wasm/binaries.generated.ts', source);
