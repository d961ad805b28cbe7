import { closeSync, openSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { Checksum } from '../bytes/checksum.js';
import { unwritable } from '../failures.js';
import type { StoredType } from './segment.js';

type Metadata = Parameters<typeof writeMetadata>[1];
type PageHeader = Parameters<typeof writePageHeader>[1];
export type Chunk = Metadata['row_groups'][number]['columns'][number];

const MAGIC = Buffer.from('PAR1');
/** Headers and small pages are gathered up to this size, and written together. */
const GATHERED_BYTES = 1 << 14;

const elements = {
  string: { type: 'BYTE_ARRAY', converted_type: 'UTF8' },
  integer: { type: 'INT64' },
  float: { type: 'DOUBLE' },
  time: { type: 'INT64', logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit: 'MICROS' } },
} as const;

export interface Field {
  readonly name: string;
  readonly type: StoredType;
}

/** One column of one row group, already encoded. */
export interface Pages {
  readonly rows: number;
  readonly nulls: number;
  readonly encoding: 'RLE_DICTIONARY' | 'DELTA_BINARY_PACKED' | 'PLAIN';
  readonly data: Uint8Array;
  readonly dictionary?: { readonly count: number; readonly data: Uint8Array };
  readonly bounds?: readonly [bigint, bigint];
}

/** Frames encoded pages as an uncompressed Parquet file. */
export class ParquetFile {
  readonly #checksum = new Checksum();
  readonly #gathered = Buffer.allocUnsafe(GATHERED_BYTES);
  #gatheredLength = 0;
  #length = 0;
  #fd: number | undefined;

  constructor(readonly path: string) {}

  chunk({ name, type }: Field, { rows, nulls, encoding, data, dictionary, bounds }: Pages): Chunk {
    if (this.#length === 0) this.#write(MAGIC);
    const start = this.#length;
    if (dictionary) {
      const header = { num_values: dictionary.count, encoding: 'PLAIN' } as const;
      this.#page({ type: 'DICTIONARY_PAGE', dictionary_page_header: header }, dictionary.data);
    }
    const dataStart = this.#length;
    const levels = { definition_level_encoding: 'RLE', repetition_level_encoding: 'RLE' } as const;
    this.#page({ type: 'DATA_PAGE', data_page_header: { num_values: rows, encoding, ...levels } }, data);
    const size = BigInt(this.#length - start);
    return {
      file_offset: BigInt(start),
      meta_data: {
        type: elements[type].type,
        encodings: [encoding],
        path_in_schema: [name],
        codec: 'UNCOMPRESSED',
        num_values: BigInt(rows),
        total_uncompressed_size: size,
        total_compressed_size: size,
        data_page_offset: BigInt(dataStart),
        dictionary_page_offset: dictionary && BigInt(start),
        statistics: { null_count: BigInt(nulls), min_value: bounds?.[0], max_value: bounds?.[1] },
      },
    };
  }

  /** Each group has a chunk for each field. Gives the file's checksum. */
  finish(fields: readonly Field[], groups: readonly { rows: number; chunks: Chunk[] }[]): number {
    const footer = new ByteWriter();
    writeMetadata(footer, {
      version: 2,
      created_by: 'lognb',
      schema: [
        { name: 'root', num_children: fields.length },
        ...fields.map(({ name, type }) => ({ name, repetition_type: 'OPTIONAL' as const, ...elements[type] })),
      ],
      num_rows: BigInt(groups.reduce((total, { rows }) => total + rows, 0)),
      row_groups: groups.map(({ rows, chunks }) => ({
        columns: chunks,
        num_rows: BigInt(rows),
        total_byte_size: chunks.reduce((total, chunk) => total + chunk.meta_data!.total_compressed_size, 0n),
      })),
      metadata_length: 0,
    });
    footer.appendBytes(MAGIC);
    this.#write(footer.getBytes());
    this.#storeGathered();
    return this.#checksum.finish();
  }

  close(): void {
    if (this.#fd !== undefined) closeSync(this.#fd);
    this.#fd = undefined;
  }

  #page(header: Omit<PageHeader, 'compressed_page_size' | 'uncompressed_page_size'>, data: Uint8Array): void {
    const writer = new ByteWriter(64);
    writePageHeader(writer, { ...header, compressed_page_size: data.length, uncompressed_page_size: data.length });
    this.#write(writer.getBytes());
    this.#write(data);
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
