// `node --watch` starts the command with a channel, on which it expects to hear of every module that is loaded.

/** Set by `node --watch` for the process that it starts. */
export const WATCH_VARIABLE = 'WATCH_REPORT_DEPENDENCIES';

/** Has `node --watch`, if it started the command, start it again when one of these files changes. Only workers load them. */
export function reportToNodeWatch(paths: string[]): void {
  if (process.env[WATCH_VARIABLE]) process.send?.({ 'watch:require': paths });
}
