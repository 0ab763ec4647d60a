import { join } from 'node:path';
import { inject } from 'vitest';

/** The tarball, and a project that has installed it: see install-once.ts. Unit tests have neither. */
export const { folder: INSTALLED = '', tarball: TARBALL } = inject('installed') ?? {};

export const PACKAGE = join(INSTALLED, 'node_modules', 'sweepbench');

/** The path of one of the installed package's entries. */
export const entry = (name) => join(PACKAGE, 'dist', name);
