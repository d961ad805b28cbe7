import {
  copyFileSync,
  existsSync,
  linkSync,
  readdirSync,
  readFileSync,
  renameSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { SourceFile, type Snapshot } from '../bytes/file.js';
import { errorCode } from '../failures.js';
import type { Piece } from '../pieces/piece.js';
import type { Probe } from '../probe.js';
import type { Segment } from '../segments/segment.js';
import { makeFolder } from './folder.js';
import { readerVersion } from './version.js';
import { removeIfPossible, type WorkFolder } from './work-folder.js';

export const ENTRY_NAME = /^lognb-entry-[\da-f]{8}$/;
export const MANIFEST = 'manifest';

/** What is known of one file, read with one set of options. */
export interface Manifest {
  /** For `lognb cache`. */
  readonly file: string;
  readonly snapshot: Snapshot;
  /** When the snapshot was taken. */
  readonly taken: number;
  readonly probe: Probe;
  readonly pieces: readonly Piece[];
}

/** Undefined if it is missing or damaged. Its first line is the checksum of the rest. */
export function readManifest(folder: string): (Manifest & { key: string; version: string }) | undefined {
  try {
    const [checksum, json] = readFileSync(join(folder, MANIFEST), 'utf8').split('\n');
    return checksum === String(crc32(json)) ? JSON.parse(json) : undefined;
  } catch {
    return undefined;
  }
}

function link(from: string, to: string): void {
  try {
    linkSync(from, to);
  } catch (error) {
    // Some file systems have no links.
    if (errorCode(error) !== 'EEXIST') copyFileSync(from, to);
  }
}

function isIntact({ path, checksum }: Segment): boolean {
  const file = new SourceFile(path);
  try {
    return file.checksum() === checksum;
  } finally {
    file.close();
  }
}

/**
 * A folder of the cache: a manifest and its segments. There are no locks. A manifest appears whole, by renaming, and
 * whatever it names is checked before use, so the worst that a race or a crash can do is to have a log read again.
 */
export class Entry {
  readonly manifest: Manifest | undefined;
  readonly #folder: string;
  readonly #key: string;
  readonly #work: WorkFolder;

  constructor(cacheFolder: string, key: string, work: WorkFolder) {
    this.#folder = join(cacheFolder, `lognb-entry-${crc32(key).toString(16).padStart(8, '0')}`);
    this.#key = key;
    this.#work = work;
    const found = readManifest(this.#folder);
    this.manifest = found?.key === key && found.version === readerVersion() ? found : undefined;
  }

  /** One of the manifest's pieces with its segments in the work folder, if they are all there and undamaged. */
  borrow(piece: Piece): Piece | undefined {
    try {
      const borrowed = this.#relink(piece, (name) => {
        const path = join(this.#work.path, name);
        link(join(this.#folder, name), path);
        return path;
      });
      return Object.values(borrowed.segments).every((segment) => !segment || isIntact(segment)) ? borrowed : undefined;
    } catch {
      return undefined;
    }
  }

  exists(): boolean {
    return existsSync(this.#folder);
  }

  markUsed(): void {
    try {
      utimesSync(join(this.#folder, MANIFEST), new Date(), new Date());
    } catch {
      // It was evicted a moment ago, or the cache is read-only.
    }
  }

  /** Throws the system's error if it cannot be written. */
  save(manifest: Manifest): void {
    makeFolder(this.#folder, 0o700);
    const kept = new Set([MANIFEST]);
    const pieces = manifest.pieces.map((piece) =>
      this.#relink(piece, (name) => {
        link(join(this.#work.path, name), join(this.#folder, name));
        kept.add(name);
        return name;
      }),
    );
    const json = JSON.stringify({ ...manifest, pieces, key: this.#key, version: readerVersion() });
    const draft = join(this.#folder, basename(this.#work.newFile(MANIFEST)));
    writeFileSync(draft, `${crc32(json)}\n${json}`, { mode: 0o600 });
    renameSync(draft, join(this.#folder, MANIFEST));
    for (const name of readdirSync(this.#folder)) if (!kept.has(name)) removeIfPossible(join(this.#folder, name));
  }

  #relink(piece: Piece, move: (name: string) => string): Piece {
    const moved = (segment?: Segment): Segment | undefined =>
      segment && { ...segment, path: move(basename(segment.path)) };
    return { ...piece, segments: { rows: moved(piece.segments.rows), rejects: moved(piece.segments.rejects) } };
  }
}
