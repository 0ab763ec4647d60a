import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { createProject, ROOT } from './project.js';

/** A project that has never heard of sweepbench, with only these of our packages installed. */
export function foreignProject(files, packages = []) {
  const project = createProject({ 'package.json': '{}', ...files });
  mkdirSync(project.path('node_modules'), { recursive: true });
  for (const name of packages) symlinkSync(join(ROOT, 'node_modules', name), project.path(`node_modules/${name}`));
  return project;
}

/** Few calls, in one process. */
export const BRIEFLY = '--runs 2';

/** Each point as `benchmark / case`, with its parameters, and with its error where it has one. */
export function namesOf({ points }) {
  return points.map(({ benchmark, case: name, params, status, error }) =>
    [`${benchmark} / ${name}`, ...Object.values(params), ...(status === 'ok' ? [] : [error?.message ?? status])].join(
      ' ',
    ),
  );
}

/** Script text: `log` appends a word to events.txt, and `spin` takes some milliseconds. */
export const LOG = `import { appendFileSync } from 'node:fs';\nconst log = (word) => appendFileSync('events.txt', word + ' ');`;
export const SPIN = 'const spin = (ms) => { const end = performance.now() + ms; while (performance.now() < end); };';
