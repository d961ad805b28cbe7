import { mkdirSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import envPaths from 'env-paths';

/** The kernel's part of the cache. It prunes that itself. */
export const COMPILED_FOLDER = 'compiled';

export function cacheFolder(): string {
  return resolve(process.env.LOGNB_CACHE_DIR || envPaths('lognb', { suffix: '' }).cache);
}

const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

/**
 * Makes a folder and those above it, or throws the system's error. Node's own recursive `mkdir` never returns where a
 * folder exists and yet refuses a new one as missing, as /proc does.
 */
export function makeFolder(path: string, mode = 0o777): void {
  if (isFolder(path)) return;
  if (dirname(path) !== path) makeFolder(dirname(path), mode);
  try {
    mkdirSync(path, { mode });
  } catch (error) {
    // Another process may have made it meanwhile.
    if (!isFolder(path)) throw error;
  }
}
