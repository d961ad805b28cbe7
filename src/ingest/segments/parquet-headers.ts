// Parquet's page headers and footer. The numbers are those of parquet.thrift, in Apache's parquet-format.
import type { StoredType } from './segment.js';
import { Thrift } from './thrift.js';

const physicalTypes = { integer: 2, time: 2, float: 5, string: 6 };
const encodings = { PLAIN: 0, RLE: 3, DELTA_BINARY_PACKED: 5, RLE_DICTIONARY: 8 };
const DATA_PAGE = 0;
const DICTIONARY_PAGE = 2;
const UNCOMPRESSED = 0;
const OPTIONAL = 1;
const UTF8 = 0;
const FORMAT_VERSION = 2;

export interface Field {
  readonly name: string;
  readonly type: StoredType;
}

/** One column of one row group, already encoded. */
export interface Pages {
  readonly rows: number;
  readonly nulls: number;
  readonly encoding: keyof typeof encodings;
  readonly data: Uint8Array;
  readonly dictionary?: { readonly count: number; readonly data: Uint8Array };
  readonly bounds?: readonly [bigint, bigint];
}

/** What the footer says of some pages, and how many bytes they take. */
export interface Chunk {
  readonly header: Uint8Array;
  readonly bytes: number;
}

export interface Group {
  readonly rows: number;
  readonly chunks: Chunk[];
}

const pageHeader = (type: number, { length }: Uint8Array, field: number, fill: (thrift: Thrift) => void): Uint8Array =>
  Thrift.encode((header) => header.int(1, type).int(2, length).int(3, length).struct(field, fill));

export function dictionaryPageHeader({ count, data }: NonNullable<Pages['dictionary']>): Uint8Array {
  return pageHeader(DICTIONARY_PAGE, data, 7, (page) => page.int(1, count).int(2, encodings.PLAIN));
}

export function dataPageHeader({ rows, encoding, data }: Pages): Uint8Array {
  return pageHeader(DATA_PAGE, data, 5, (page) =>
    page.int(1, rows).int(2, encodings[encoding]).int(3, encodings.RLE).int(4, encodings.RLE),
  );
}

function littleEndian(value: bigint): Uint8Array {
  const bytes = Buffer.allocUnsafe(8);
  bytes.writeBigInt64LE(value);
  return bytes;
}

/** The pages lie from `start` to `end` in the file, with the data page at `dataStart`. */
export function chunkOf({ name, type }: Field, pages: Pages, start: number, dataStart: number, end: number): Chunk {
  const { rows, nulls, encoding, dictionary, bounds } = pages;
  const bytes = end - start;
  const statistics = (thrift: Thrift): void => {
    thrift.long(3, nulls);
    if (bounds) thrift.binary(5, littleEndian(bounds[1])).binary(6, littleEndian(bounds[0]));
  };
  const metadata = (thrift: Thrift): void => {
    thrift.int(1, physicalTypes[type]).listOfOneInt(2, encodings[encoding]).listOfOneBinary(3, Buffer.from(name));
    thrift.int(4, UNCOMPRESSED).long(5, rows).long(6, bytes).long(7, bytes).long(9, dataStart);
    if (dictionary) thrift.long(11, start);
    thrift.struct(12, statistics);
  };
  return { bytes, header: Thrift.encode((chunk) => chunk.long(2, start).struct(3, metadata)) };
}

function schemaElement({ name, type }: Field): Uint8Array {
  const microseconds = (unit: Thrift): Thrift => unit.struct(2, () => {});
  const instant = (logical: Thrift): Thrift => logical.struct(8, (time) => time.true(1).struct(2, microseconds));
  return Thrift.encode((element) => {
    element.int(1, physicalTypes[type]).int(3, OPTIONAL).binary(4, Buffer.from(name));
    if (type === 'string') element.int(6, UTF8);
    if (type === 'time') element.struct(10, instant);
  });
}

function rowGroup({ rows, chunks }: Group): Uint8Array {
  const headers = chunks.map(({ header }) => header);
  const size = chunks.reduce((total, { bytes }) => total + bytes, 0);
  return Thrift.encode((group) => group.list(1, headers).long(2, size).long(3, rows));
}

/** Each group has a chunk for each field. */
export function footerOf(fields: readonly Field[], groups: readonly Group[]): Uint8Array {
  const root = Thrift.encode((element) => element.binary(4, Buffer.from('root')).int(5, fields.length));
  const rows = groups.reduce((total, group) => total + group.rows, 0);
  const orderOfItsType = Thrift.encode((order) => order.struct(1, () => {}));
  return Thrift.encode((file) => {
    file.int(1, FORMAT_VERSION).list(2, [root, ...fields.map(schemaElement)]);
    file.long(3, rows).list(4, groups.map(rowGroup)).binary(6, Buffer.from('lognb'));
    file.list(7, Array(fields.length).fill(orderOfItsType));
  });
}
