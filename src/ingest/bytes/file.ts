import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { ChangedError, errorCode, unreadable } from '../failures.js';
import { Checksum } from './checksum.js';

/** Small enough to stay in the processor's cache between reading and scanning. */
export const CHUNK_BYTES = 1 << 18;

/** A file as it was at one moment. What is appended later belongs to the next load. */
export interface Snapshot {
  readonly path: string;
  readonly size: number;
  /** Tells this file from another that took its path. */
  readonly identity: string;
  readonly modified: number;
  /** When its content or its attributes last changed. Unlike `modified`, programs cannot set it. */
  readonly changed: number;
}

/** A file opened for reading only. */
export class SourceFile {
  readonly snapshot: Snapshot;
  readonly #fd: number;

  /** With a snapshot, fails if the path has come to mean another file. */
  constructor(source: string | Snapshot) {
    const path = typeof source === 'string' ? source : source.path;
    this.#fd = openSync(path, 'r');
    const { dev, ino, size, mtimeMs, ctimeMs } = fstatSync(this.#fd);
    const now = { path, size, identity: `${dev}:${ino}`, modified: mtimeMs, changed: ctimeMs };
    this.snapshot = typeof source === 'string' ? now : source;
    if (now.identity !== this.snapshot.identity || size < this.snapshot.size) {
      this.close();
      throw new ChangedError();
    }
  }

  hasGrown(): boolean {
    return fstatSync(this.#fd).size > this.snapshot.size;
  }

  /** Up to `length` bytes: fewer only at the snapshot's end. */
  read(start: number, length: number): Buffer {
    return this.#fill(Buffer.allocUnsafe(Math.max(0, Math.min(length, this.snapshot.size - start))), start);
  }

  /** Each chunk is overwritten by the next. */
  *chunks(start = 0, end = this.snapshot.size, chunkBytes = CHUNK_BYTES): Generator<Buffer> {
    const buffer = Buffer.allocUnsafe(Math.min(chunkBytes, end - start));
    for (let at = start; at < end; at += buffer.length) yield this.#fill(buffer.subarray(0, end - at), at);
  }

  checksum(start = 0, end = this.snapshot.size): number {
    const checksum = new Checksum();
    for (const chunk of this.chunks(start, end)) checksum.add(chunk);
    return checksum.finish();
  }

  close(): void {
    closeSync(this.#fd);
  }

  #fill(buffer: Buffer, start: number): Buffer {
    for (let filled = 0; filled < buffer.length;) {
      const count = readSync(this.#fd, buffer, filled, buffer.length - filled, start + filled);
      if (count === 0) throw new ChangedError();
      filled += count;
    }
    return buffer;
  }
}

/** Opens a log for as long as `use` takes, and words the system's errors for the user, who knows it as `name`. */
export async function withFile<T>(
  name: string,
  source: string | Snapshot,
  use: (file: SourceFile) => T | Promise<T>,
): Promise<T> {
  let file: SourceFile | undefined;
  try {
    return await use((file = new SourceFile(source)));
  } catch (error) {
    throw errorCode(error) === 'ENOENT' ? new ChangedError() : unreadable(name, error);
  } finally {
    file?.close();
  }
}
