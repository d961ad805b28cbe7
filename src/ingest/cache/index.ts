import { existsSync, lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { LognbError, UsageError } from '../../plan/errors.js';
import { errorCode } from '../failures.js';
import { ENTRY_NAME, MANIFEST, readManifest } from './entry.js';
import { cacheFolder, COMPILED_FOLDER } from './folder.js';
import { abandonedIn, remove, removeIfPossible } from './work-folder.js';

const DEFAULT_LIMIT = '5GB';

export interface CacheStatus {
  readonly folder: string;
  readonly bytes: number;
  readonly limit: number;
  /** The most recently used first. */
  readonly entries: { file: string; bytes: number; used: Date }[];
}

export function cacheLimit(): number {
  const text = process.env.LOGNB_CACHE_LIMIT || DEFAULT_LIMIT;
  const [, amount, prefix, binary] = /^(\d+(?:\.\d+)?) ?(?:([kmgt])(i)?)?b?$/i.exec(text) ?? [];
  if (!amount) throw new UsageError(`LOGNB_CACHE_LIMIT is '${text}'; give a size such as 500MB or 20GB`);
  return Math.round(Number(amount) * (binary ? 1024 : 1000) ** ' kmgt'.indexOf(prefix?.toLowerCase() ?? ' '));
}

/** Of a file, or of a folder's files. Another process may remove them at any moment. */
function bytesIn(path: string): number {
  try {
    const stats = lstatSync(path);
    return stats.isDirectory()
      ? readdirSync(path).reduce((sum, name) => sum + bytesIn(join(path, name)), 0)
      : stats.size;
  } catch {
    return 0;
  }
}

/** LOGNB_CACHE_DIR may already have had a folder of this name, so only files named as the kernel's count. */
function compiledIn(folder: string): string[] {
  const compiled = join(folder, COMPILED_FOLDER);
  const names = existsSync(compiled) ? readdirSync(compiled) : [];
  return names.filter((name) => /^[\da-f]{32}(\.\d+\.tmp)?$/.test(name)).map((name) => join(compiled, name));
}

/** The most recently used first. */
function entriesIn(folder: string): { path: string; bytes: number; used: Date }[] {
  const entries = readdirSync(folder).flatMap((name) => {
    const path = join(folder, name);
    if (!ENTRY_NAME.test(name)) return [];
    const stats = lstatSync(existsSync(join(path, MANIFEST)) ? join(path, MANIFEST) : path, { throwIfNoEntry: false });
    return stats ? [{ path, bytes: bytesIn(path), used: stats.mtime }] : [];
  });
  return entries.sort((a, b) => b.used.getTime() - a.used.getTime());
}

/** Removes the least recently used entries until the rest fit. */
export function evict(folder: string, limit: number): void {
  let total = 0;
  // One that could never fit should not push out all the others first.
  const excess = entriesIn(folder).filter(({ bytes }) => bytes > limit || (total += bytes) > limit);
  for (const { path } of excess) removeIfPossible(path);
}

function inCache<T>(whenMissing: T, act: (folder: string) => T): T {
  const folder = cacheFolder();
  try {
    return existsSync(folder) ? act(folder) : whenMissing;
  } catch (error) {
    throw new LognbError(`cannot use the cache in ${folder} (${errorCode(error)}); check its permissions`);
  }
}

export async function cacheStatus(): Promise<CacheStatus> {
  const entries = inCache([], entriesIn).map(({ path, bytes, used }) => ({
    file: readManifest(path)?.file ?? '(damaged)',
    bytes,
    used,
  }));
  const bytes = entries.reduce((total, entry) => total + entry.bytes, 0);
  return { folder: cacheFolder(), bytes, limit: cacheLimit(), entries };
}

/** Gives the bytes freed. Only what lognb wrote goes, and running processes keep what they have open. */
export async function clearCache(): Promise<number> {
  return inCache(0, (folder) => {
    let freed = 0;
    const entries = entriesIn(folder).map(({ path }) => path);
    for (const path of [...entries, ...abandonedIn(folder), ...compiledIn(folder)]) {
      freed += bytesIn(path);
      remove(path);
    }
    return freed;
  });
}
