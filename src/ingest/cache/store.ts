import { errorCode } from '../failures.js';
import type { ReadOptions, Watcher } from '../options.js';
import type { Input } from '../paths/resolve.js';
import { Entry, type Manifest } from './entry.js';
import { cacheFolder } from './folder.js';
import { cacheLimit, evict } from './index.js';
import { temporaryFolder, WorkFolder } from './work-folder.js';

/** The cache as one load sees it. A cache that cannot be used costs time, and never the answer. */
export class Store {
  readonly work: WorkFolder;
  readonly #folder: string | undefined;
  readonly #limit = cacheLimit();
  readonly #settings: unknown[];
  readonly #watcher: Watcher;

  constructor({ cache, format, pattern, timeFormat, encoding, zone }: ReadOptions, asText: boolean, watcher: Watcher) {
    const source = pattern instanceof RegExp ? [pattern.source, pattern.flags] : pattern;
    this.#settings = asText ? [encoding] : [encoding, format, source, timeFormat, zone];
    this.#watcher = watcher;
    let work: WorkFolder | undefined;
    try {
      work = cache === false ? undefined : WorkFolder.in(cacheFolder());
    } catch (error) {
      this.#cannotWrite(error);
    }
    this.#folder = work && cacheFolder();
    this.work = work ?? temporaryFolder();
  }

  entryFor({ path, origin }: Input): Entry | undefined {
    if (!this.#folder || origin === 'stream') return undefined;
    return new Entry(this.#folder, JSON.stringify([path, ...this.#settings]), this.work);
  }

  save(changes: readonly (readonly [Entry, Manifest])[]): void {
    if (!this.#folder || changes.length === 0) return;
    try {
      for (const [entry, manifest] of changes) entry.save(manifest);
      evict(this.#folder, this.#limit);
      if (changes.some(([entry]) => !entry.exists())) {
        this.#watcher.notice('these logs do not fit in the cache; raise LOGNB_CACHE_LIMIT to reopen them quickly');
      }
    } catch (error) {
      // Another process cleared or replaced the entry at the same moment.
      if (errorCode(error) !== 'ENOENT') this.#cannotWrite(error);
    }
  }

  #cannotWrite(error: unknown): void {
    const cause = `${cacheFolder()} cannot be written to (${errorCode(error)})`;
    this.#watcher.notice(`nothing is cached, because ${cause}; set LOGNB_CACHE_DIR, or pass --no-cache`);
  }
}
