import type { DuckDBDataChunk, DuckDBTypeId } from '@duckdb/node-api';
import { exactInteger, type Value } from '../../plan/schema.js';
import { bindings, duckdb } from './api.js';

type Reader = (offset: number) => Value;

const LONGEST_INLINE = 12;

/** A text is its length, then either its bytes or a prefix and a pointer. Equal texts often share one pointer. */
function texts(data: Buffer): Reader {
  const byAddress = new Map<number, { length: number; text: string }>();
  return (offset) => {
    const length = data.readUInt32LE(offset);
    if (length <= LONGEST_INLINE) return data.toString('utf8', offset + 4, offset + 4 + length);
    const address = data.readUInt32LE(offset + 8) + (data.readUInt32LE(offset + 12) & 0xfffff) * 2 ** 32;
    const known = byAddress.get(address);
    if (known?.length === length) return known.text;
    const bytes = bindings.get_data_from_pointer(data.buffer as ArrayBuffer, data.byteOffset + offset + 8, length);
    const text = asBuffer(bytes).toString();
    byAddress.set(address, { length, text });
    return text;
  };
}

function integers(data: Buffer): Reader {
  return (offset) => {
    const value = data.readUInt32LE(offset) + data.readInt32LE(offset + 4) * 2 ** 32;
    return Number.isSafeInteger(value) ? value : exactInteger(data.readBigInt64LE(offset));
  };
}

function times(data: Buffer): Reader {
  const microseconds = integers(data);
  return (offset) => new Date(Math.floor(Number(microseconds(offset)) / 1000));
}

const layouts = new Map<DuckDBTypeId, readonly [width: number, reader: (data: Buffer) => Reader]>([
  [duckdb.DuckDBTypeId.VARCHAR, [16, texts]],
  [duckdb.DuckDBTypeId.BIGINT, [8, integers]],
  [duckdb.DuckDBTypeId.TIMESTAMP_TZ, [8, times]],
]);

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/**
 * Reads the types that logs are made of straight from DuckDB's memory; undefined for others. The package's own readers
 * make a bigint of every integer, and drop a byte-order mark from the start of a text.
 */
export function readRawColumn(chunk: DuckDBDataChunk, index: number, type: DuckDBTypeId): Value[] | undefined {
  const layout = layouts.get(type);
  if (!layout) return undefined;
  const [width, readerFor] = layout;
  const rows = chunk.rowCount;
  const vector = bindings.data_chunk_get_vector(chunk.chunk, index);
  const validity: Uint8Array | null = bindings.vector_get_validity(vector, Math.ceil(rows / 64) * 8);
  const read = readerFor(asBuffer(bindings.vector_get_data(vector, rows * width)));
  const values = new Array<Value>(rows);
  for (let row = 0; row < rows; row++) {
    values[row] = !validity || validity[row >> 3] & (1 << (row & 7)) ? read(row * width) : null;
  }
  return values;
}
