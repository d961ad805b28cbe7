import { resolve } from 'node:path';
import envPaths from 'env-paths';

/** The kernel's part of the cache. It prunes that itself. */
export const COMPILED_FOLDER = 'compiled';

export function cacheFolder(): string {
  return resolve(process.env.LOGNB_CACHE_DIR || envPaths('lognb', { suffix: '' }).cache);
}
