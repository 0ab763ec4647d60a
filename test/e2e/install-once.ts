// Packs the built package and installs it outside the checkout, once a test run. The end-to-end tests run that copy,
// since runtimes treat what lies under node_modules differently.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { NPM_INSTALL, userEnvironment } from './npm.js';

export default function installOnce({ provide }) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'sweepbench-installed-')));
  const npm = (cwd, ...args) => execFileSync('npm', args, { cwd, env: userEnvironment(), encoding: 'utf8' });
  const packed = npm('.', 'pack', '--silent', '--ignore-scripts', '--pack-destination', folder);
  const tarball = join(folder, packed.trim().split('\n').at(-1));
  const { version } = JSON.parse(readFileSync('node_modules/puppeteer-core/package.json', 'utf8'));
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  npm(folder, ...NPM_INSTALL, tarball, `puppeteer-core@${version}`);
  provide('installed', { folder, tarball });
  return () => rmSync(folder, { recursive: true, force: true });
}
