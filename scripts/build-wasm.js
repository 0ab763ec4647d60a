// Compiles assembly/ and inlines the binaries in a TypeScript module, so that users never fetch a file.
import { readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

// Two binaries, so that an app which only measures does not ship the analysis.
const entries = { CORE: 'assembly/index.ts', ANALYSIS: 'assembly/analysis/index.ts' };

let source = '';
for (const [name, entry] of Object.entries(entries)) {
  const outFile = `build/${name.toLowerCase()}.wasm`;
  const { error } = await asc.main([entry, '--outFile', outFile], { stderr: process.stderr });
  if (error) throw error;
  // Hexadecimal keeps bytes aligned, so it compresses better than base64.
  source += `export const ${name}_HEX: string = '${readFileSync(outFile).toString('hex')}';\n`;
}
writeFileSync('src/wasm/binaries.generated.ts', source);
