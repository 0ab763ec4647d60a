/** A user's mistake or an unreadable input. The command line prints its message alone and exits with status 2. */
export class UsageError extends Error {}
