import { closeSync, openSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import { Checksum } from '../bytes/checksum.js';
import { unwritable } from '../failures.js';
import { chunkOf, dataPageHeader, dictionaryPageHeader, footerOf } from './parquet-headers.js';
import type { Chunk, Field, Group, Pages } from './parquet-headers.js';

const MAGIC = Buffer.from('PAR1');
/** Headers and small pages are gathered up to this size, and written together. */
const GATHERED_BYTES = 1 << 14;

/** Frames encoded pages as an uncompressed Parquet file. */
export class ParquetFile {
  readonly #checksum = new Checksum();
  readonly #gathered = Buffer.allocUnsafe(GATHERED_BYTES);
  #gatheredLength = 0;
  #length = 0;
  #fd: number | undefined;

  constructor(readonly path: string) {}

  chunk(field: Field, pages: Pages): Chunk {
    if (this.#length === 0) this.#write(MAGIC);
    const start = this.#length;
    if (pages.dictionary) {
      this.#write(dictionaryPageHeader(pages.dictionary));
      this.#write(pages.dictionary.data);
    }
    const dataStart = this.#length;
    this.#write(dataPageHeader(pages));
    this.#write(pages.data);
    return chunkOf(field, pages, start, dataStart, this.#length);
  }

  /** Gives the file's checksum. */
  finish(fields: readonly Field[], groups: readonly Group[]): number {
    const footer = footerOf(fields, groups);
    const length = Buffer.alloc(4);
    length.writeUInt32LE(footer.length);
    for (const bytes of [footer, length, MAGIC]) this.#write(bytes);
    this.#storeGathered();
    return this.#checksum.finish();
  }

  close(): void {
    if (this.#fd !== undefined) closeSync(this.#fd);
    this.#fd = undefined;
  }

  #write(bytes: Uint8Array): void {
    this.#length += bytes.length;
    if (this.#gatheredLength + bytes.length > GATHERED_BYTES) this.#storeGathered();
    if (bytes.length > GATHERED_BYTES) return this.#store(bytes);
    this.#gathered.set(bytes, this.#gatheredLength);
    this.#gatheredLength += bytes.length;
  }

  #storeGathered(): void {
    this.#store(this.#gathered.subarray(0, this.#gatheredLength));
    this.#gatheredLength = 0;
  }

  #store(bytes: Uint8Array): void {
    try {
      this.#fd ??= openSync(this.path, 'wx', 0o600);
      for (let done = 0; done < bytes.length;) done += writeSync(this.#fd, bytes, done);
    } catch (error) {
      throw unwritable(dirname(this.path), error);
    }
    this.#checksum.add(bytes);
  }
}
