import { LognbError } from '../plan/errors.js';

/** A file was rotated, truncated or replaced while it was being read. The load starts again. */
export class ChangedError extends LognbError {
  override name = 'ChangedError';

  constructor(message = 'a log keeps being replaced or truncated while it is read; copy it and open the copy') {
    super(message);
  }
}

/** The system refuses to read one of the user's files. */
export class UnreadableError extends LognbError {}

export function errorCode(error: unknown): string {
  return (error as NodeJS.ErrnoException | undefined)?.code ?? '';
}

/** What to tell the user when the system refuses to read their file. Other errors pass unchanged. */
export function unreadable(name: string, error: unknown): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (!syscall) return error;
  return new UnreadableError(
    code === 'EACCES' || code === 'EPERM'
      ? `cannot read ${name}: permission denied; run as a user who may read it, or pipe it in: sudo cat FILE | lognb -`
      : `cannot read ${name} (${code}); check the path and the disk that it is on`,
  );
}

/** The same for our own files, in the cache or the temporary folder. */
export function unwritable(folder: string, error: unknown): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (!syscall) return error;
  const cause = code === 'ENOSPC' || code === 'EDQUOT' ? 'the disk is full' : code;
  return new LognbError(
    `cannot write to ${folder} (${cause}); free some space (\`lognb cache clear\` may), or move it with LOGNB_CACHE_DIR (TMPDIR for --no-cache and pipes)`,
  );
}

/** Follows "FILE: ". */
export function damaged(compression: string | undefined): string {
  return `its ${compression} data is damaged; restore it, or pipe in what can be saved: ${compression} -dc FILE | lognb -`;
}
