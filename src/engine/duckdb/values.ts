import type { DuckDBDataChunk, DuckDBType, DuckDBValue, DuckDBValueConverter, JS } from '@duckdb/node-api';
import { exactInteger, type Batch, type ColumnType, type Value } from '../../plan/schema.js';
import { DAY } from '../../plan/zone.js';
import { duckdb } from './api.js';
import { readRawColumn } from './raw-columns.js';

const { DuckDBTypeId: Id } = duckdb;

const typesById = new Map(
  Object.entries({
    string: [Id.VARCHAR, Id.ENUM, Id.UUID],
    integer: [Id.TINYINT, Id.SMALLINT, Id.INTEGER, Id.BIGINT, Id.HUGEINT].concat([
      Id.UTINYINT,
      Id.USMALLINT,
      Id.UINTEGER,
      Id.UBIGINT,
      Id.UHUGEINT,
    ]),
    float: [Id.FLOAT, Id.DOUBLE, Id.DECIMAL],
    boolean: [Id.BOOLEAN],
    time: [Id.TIMESTAMP, Id.TIMESTAMP_TZ, Id.TIMESTAMP_S, Id.TIMESTAMP_MS, Id.TIMESTAMP_NS],
    date: [Id.DATE],
    null: [Id.SQLNULL],
  }).flatMap(([type, ids]) => ids.map((id) => [id, type as ColumnType])),
);

export function columnTypeOf(type: DuckDBType): ColumnType {
  if (type.typeId === Id.LIST && type.valueType.typeId === Id.VARCHAR) return 'list';
  return typesById.get(type.typeId) ?? 'other';
}

const nestedIds = new Set([Id.LIST, Id.ARRAY, Id.STRUCT, Id.MAP, Id.UNION]);

const toValue: DuckDBValueConverter<Value> = (value, type) => {
  if (typeof value === 'bigint') return exactInteger(value);
  if (value === null || typeof value !== 'object') return value;
  if (type.typeId === Id.DATE || !(typesById.has(type.typeId) || nestedIds.has(type.typeId))) return String(value);
  return duckdb.JSDuckDBValueConverter(value, type, toValue as DuckDBValueConverter<JS>) as Value;
};

export function batchOf(chunk: DuckDBDataChunk): Batch {
  const length = chunk.rowCount;
  const columns = Array.from({ length: chunk.columnCount }, (_, index) => {
    const vector = chunk.getColumnVector(index);
    const { type } = vector;
    const raw = readRawColumn(chunk, index, type.typeId);
    if (raw) return raw;
    const values = new Array<Value>(length);
    for (let row = 0; row < length; row++) values[row] = toValue(vector.getItem(row), type, toValue);
    return values;
  });
  return { length, columns };
}

const timeValue = (time: Date): DuckDBValue => duckdb.timestampTZValue(BigInt(time.getTime()) * 1000n);

/** How a non-null value goes into a column of the given type. */
export function writerFor(type: ColumnType): (value: Value) => DuckDBValue {
  if (type === 'integer') return (value) => BigInt(value as number);
  if (type === 'float') return Number;
  if (type === 'time') return (value) => timeValue(value as Date);
  if (type === 'date') return (value) => duckdb.dateValue(Date.parse(value as string) / DAY);
  if (type === 'list') return (value) => duckdb.listValue(value as string[]);
  return (value) => value as DuckDBValue;
}

export function parameterValue(value: Value): DuckDBValue {
  if (value instanceof Date) return timeValue(value);
  return parameterType(value) === duckdb.BIGINT ? BigInt(value as number) : (value as DuckDBValue);
}

/** Left to itself, the binding takes every whole number for a 32-bit integer. */
export function parameterType(value: Value): DuckDBType | undefined {
  if (typeof value !== 'number') return undefined;
  if (!Number.isSafeInteger(value)) return duckdb.DOUBLE;
  return Math.abs(value) < 2 ** 31 ? duckdb.INTEGER : duckdb.BIGINT;
}
