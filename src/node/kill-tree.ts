import type { spawnSync } from 'node:child_process';

/**
 * Kills a detached process and all that it started. Windows has no process groups, and there a browser's first
 * process is only a launcher, so its tree is walked by taskkill. The reaper runs this from its text, so it uses
 * nothing but its arguments.
 */
export function killTree(pid: number, platform: string, run: typeof spawnSync): void {
  if (platform === 'win32') {
    const { error } = run('taskkill', ['/pid', String(pid), '/t', '/f'], { stdio: 'ignore', windowsHide: true });
    if (!error) return;
  }
  try {
    process.kill(platform === 'win32' ? pid : -pid, 'SIGKILL');
  } catch {
    // It has already ended.
  }
}
